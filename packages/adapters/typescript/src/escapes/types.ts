import { dirname } from 'node:path';
import { isInside, type EscapeSearch } from '@betterest/kit';
import ts from 'typescript';
import { withoutFormat } from './syntax.js';
import { WantedImports } from './wanted-imports.js';

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  allowJs: true,
  noEmit: true,
  jsx: ts.JsxEmit.Preserve,
  module: ts.ModuleKind.Preserve,
  target: ts.ScriptTarget.ESNext,
  // `any` can be reached without the browser's types, which take long to read.
  lib: ['lib.esnext.d.ts'],
  types: [],
};
const MOST_DEPTH = 3;

/** Tells whether a name stands for `any`. It checks no file, and reads none until a question needs that. */
export class Types {
  private created: ts.TypeChecker | undefined;

  constructor(
    private readonly trees: ts.SourceFile[],
    private readonly search: EscapeSearch,
  ) {}

  get checker(): ts.TypeChecker {
    return (this.created ??= createProgram(this.trees, this.search).getTypeChecker());
  }

  /** Whether a written type is `any`, or holds nothing else, as `any[]` and `Record<string, any>` do. */
  isLoose(node: ts.TypeNode): boolean {
    if (isAnyKeyword(node)) return true;
    return (
      mayReachAny(node) &&
      this.holdsOnlyAny(this.checker.getTypeFromTypeNode(node)) &&
      !this.isUnresolved(node)
    );
  }

  /** Whether it is the type of a function that takes only `any`. */
  takesOnlyAny(node: ts.TypeNode): boolean {
    const [signature] = mayReachAny(node) ? this.checker.getTypeFromTypeNode(node).getCallSignatures() : [];
    const taken = signature?.parameters.map((it) => this.checker.getTypeOfSymbol(it)) ?? [];
    return taken.length > 0 && taken.every((type) => this.holdsOnlyAny(type));
  }

  /** What cannot be resolved here has a type of its own, and so is not taken for `any`. */
  isAny(type: ts.Type | undefined): boolean {
    return type === this.checker.getAnyType();
  }

  /** A conditional type makes `any` of a name that is not known here, as in `ReturnType<Document['createRange']>`. */
  private isUnresolved(node: ts.Node, depth = 0): boolean {
    const { checker } = this;
    const type = ts.isTypeNode(node) ? checker.getTypeFromTypeNode(node) : undefined;
    if (type && type.flags & ts.TypeFlags.Any && !this.isAny(type)) return true;
    const named =
      ts.isTypeReferenceNode(node) && depth < MOST_DEPTH && checker.getSymbolAtLocation(node.typeName);
    const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
    const alias = symbol && symbol.declarations?.find(ts.isTypeAliasDeclaration);
    if (alias && this.isUnresolved(alias.type, depth + 1)) return true;
    return !!node.forEachChild((child) => this.isUnresolved(child, depth));
  }

  private holdsOnlyAny(type: ts.Type, depth = 0): boolean {
    if (this.isAny(type) || this.isAnyFunction(this.checker.getNonNullableType(type))) return true;
    const parts = depth < MOST_DEPTH ? this.partsOf(this.checker.getNonNullableType(type)) : [];
    return parts.length > 0 && parts.every((part) => this.holdsOnlyAny(part, depth + 1));
  }

  /** `Function`, or the same spelt out: no call of it is checked, and each gives `any`. */
  private isAnyFunction(type: ts.Type): boolean {
    const { declarations = [], name = '' } = type.getSymbol() ?? {};
    if (/^(Callable)?Function$/.test(name))
      return declarations.some((it) => /\blib\.es5\.d\.ts$/.test(it.getSourceFile().fileName));
    return declarations.some((it) =>
      /^\(\.\.\.\w+:any(\[\])?\)=>any$/.test(ts.isFunctionTypeNode(it) ? withoutFormat(it.getText()) : ''),
    );
  }

  private partsOf(type: ts.Type): readonly ts.Type[] {
    const { checker } = this;
    if (!(type.flags & ts.TypeFlags.Object) || type.getCallSignatures().length > 0) return [];
    if (checker.isArrayType(type) || checker.isTupleType(type) || type.getSymbol()?.name === 'Promise')
      return checker.getTypeArguments(type as ts.TypeReference);
    // A type with named members is a real one. Each of those is judged by itself.
    return type.getProperties().length > 0 ? [] : checker.getIndexInfosOfType(type).map((it) => it.type);
  }
}

function isAnyKeyword(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.AnyKeyword || ts.isJSDocAllType(node) || ts.isJSDocUnknownType(node);
}

function mayReachAny(node: ts.Node): boolean {
  const isName = ts.isTypeReferenceNode(node) || ts.isTypeQueryNode(node) || ts.isImportTypeNode(node);
  return (
    isName || ts.isExpressionWithTypeArguments(node) || isAnyKeyword(node) || !!node.forEachChild(mayReachAny)
  );
}

/** The changed files, the declaration files, which may hold a global alias, and what is needed of their imports. */
function createProgram(trees: ts.SourceFile[], search: EscapeSearch): ts.Program {
  const { files, configs } = search;
  const imports = new WantedImports(search);
  const host = ts.createCompilerHost(OPTIONS);
  const given = new Map(trees.map((tree) => [tree.fileName, tree]));
  const resolvers = [...resolversOf(configs), resolverIn('', OPTIONS)];
  return ts.createProgram([...given.keys(), ...files.filter((path) => /\.d\.[cm]?ts$/.test(path))], OPTIONS, {
    ...host,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    getSourceFile: (path, ...rest) => given.get(path) ?? host.getSourceFile(path, ...rest),
    resolveModuleNameLiterals(names, from, ...[, , file]) {
      const wanted = imports.in(file, names);
      const resolved = ({ text }: ts.StringLiteralLike): Resolved =>
        resolvers.reduce<Resolved>((found, resolve) => found ?? resolve(text, from), undefined);
      return names.map((name) => ({ resolvedModule: wanted.includes(name) ? resolved(name) : undefined }));
    },
  });
}

type Resolved = ts.ResolvedModuleFull | undefined;
type Resolver = (name: string, from: string) => Resolved;

/** One for each tsconfig that has path aliases, the innermost first. */
function resolversOf(configs: string[]): Resolver[] {
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return [...new Set(configs)]
    .filter((path) => /config.*\.json$/.test(path))
    .sort((left, right) => dirname(right).length - dirname(left).length)
    .flatMap((path) => {
      const { paths, baseUrl, pathsBasePath } =
        ts.getParsedCommandLineOfConfigFile(path, {}, host)?.options ?? {};
      const aliases = { paths, baseUrl, pathsBasePath } as ts.CompilerOptions;
      return (paths ?? baseUrl) ? resolverIn(dirname(path), { ...OPTIONS, ...aliases }) : [];
    });
}

function resolverIn(folder: string, options: ts.CompilerOptions): Resolver {
  const cache = ts.createModuleResolutionCache(folder, (path) => path, options);
  return (name, from) =>
    folder === '' || isInside(folder, from)
      ? ts.resolveModuleName(name, from, options, ts.sys, cache).resolvedModule
      : undefined;
}
