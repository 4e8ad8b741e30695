/** The build sends every `import()` of a foreign module here, since saved bytecode cannot do one. */
export function nativeImport(specifier: string): Promise<unknown> {
  return import(specifier);
}
