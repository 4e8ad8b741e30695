import { BettererFileTest, syntaxTree, type NodeMatch, type SyntaxTree } from 'betterest';

// Counts the public properties that a class's interfaces lack. It pairs interfaces by name, and passes over a
// class that has an interface from elsewhere or one that extends another. With .crossFile(), every kind of
// run sees an edit to an interface.
export default {
  'properties are declared in interfaces': () =>
    new BettererFileTest(async (filePaths, result, resolver) => {
      const trees = await Promise.all(filePaths.map((path) => syntaxTree(resolver.read(path))));
      const declared = new Map<string, string[]>();
      for (const tree of trees) {
        for (const owner of tree.query('InterfaceDeclaration:not([heritageClauses])')) {
          const names = childrenOf(tree, owner, '[name]').map(({ captures }) => captures.NAME);
          declared.set(owner.captures.NAME, [...(declared.get(owner.captures.NAME) ?? []), ...names]);
        }
      }
      for (const tree of trees) {
        for (const owner of tree.query('ClassDeclaration')) {
          const interfaces = childrenOf(tree, owner, 'HeritageClause[text=/^implements/]')
            .flatMap((clause) => childrenOf(tree, clause, 'ExpressionWithTypeArguments'))
            .map(({ captures }) => declared.get(captures.EXPRESSION));
          if (interfaces.length === 0 || interfaces.includes(undefined)) continue;
          for (const { path, start, end, captures } of childrenOf(tree, owner, 'PropertyDeclaration')) {
            const isPublic = !/private|protected|static/.test(captures.MODIFIERS) && captures.NAME[0] !== '#';
            if (!isPublic || interfaces.flat().includes(captures.NAME)) continue;
            const message = `No interface of ${owner.captures.NAME} has "${captures.NAME}".`;
            result.addFile(path, tree.root.text).addIssue(start, end, message);
          }
        }
      }
    })
      .include('src/**/*.ts')
      .crossFile()
      .cache(),
};

function childrenOf(tree: SyntaxTree, parent: NodeMatch, selector: string): NodeMatch[] {
  return tree.query(selector, parent.node).filter(({ node }) => node.parent === parent.node);
}
