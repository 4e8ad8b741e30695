import type ts from 'typescript';

export const TOO_DEEP = "Split the expression, or leave the file out with the tsconfig's exclude.";

/** The compiler binds all files in one step, and does not say at which it gave up. */
export function deepestFile(program: ts.Program): string | undefined {
  let level: ts.Node[][] = program.getSourceFiles().map((file) => [file]);
  let deepest: string | undefined;
  while (level.some((nodes) => nodes.length > 0)) {
    deepest = program.getSourceFiles()[level.findIndex((nodes) => nodes.length > 0)]?.fileName;
    level = level.map((nodes) => {
      const children: ts.Node[] = [];
      for (const node of nodes) node.forEachChild((child) => void children.push(child));
      return children;
    });
  }
  return deepest;
}
