import { BettererFileTest } from 'betterest';
import { findNodesByType, parseApexCode } from 'ts-summit-ast';

// Needs the ts-summit-ast package. It throws when a file does not parse, so that it never counts as clean.
// This parser leaves `for (Account a : accounts)` loops out of its tree, so it suits rules about declarations.
export default {
  'classes declare their sharing': () =>
    new BettererFileTest((filePaths, result, resolver) => {
      for (const path of filePaths) {
        const source = resolver.read(path);
        const { ast, errors } = parseApexCode(source.text, { includeLocation: true });
        if (!ast || errors.length > 0) throw new Error(`Cannot parse ${path}: ${errors[0]?.message}`);
        for (const { name, modifiers, location } of findNodesByType(ast, 'ClassDeclaration')) {
          if (modifiers.some(({ keyword }) => keyword.endsWith('sharing'))) continue;
          // The parser counts lines and columns from 1, and offsetAt from 0.
          const start = source.offsetAt({ line: location.start.line - 1, column: location.start.column - 1 });
          const end = source.text.indexOf(name, start + 'class'.length) + name.length;
          result.addFile(path, source.text).addIssue(start, end, `${name} has no sharing mode.`);
        }
      }
    })
      .include('src/**/*.cls')
      .cache(),
};
