import { Fingerprinter } from '../fingerprint/fingerprint.js';
import { asRecorded } from '../fingerprint/landmarks.js';
import type { Lines } from '../fingerprint/tokens.js';
import type { Fingerprint } from '../model.js';
import type { PairOptions } from './layer.js';

/** Fewer may follow each other in unrelated code. */
const FEWEST_NAMES = 8;

/** Answers pairing's questions about files as they are now. Each is read once, and only if it is asked about. */
export function askFiles(
  read: (path: string) => Lines | null,
): Pick<PairOptions, 'declares' | 'namesIn' | 'forwardsTo' | 'hasLineOf' | 'isSpecifier'> {
  const files = remember((path) => {
    const file = new Fingerprinter(read(path) ?? { text: '', lineStarts: [0] }, path);
    return { scopes: file.allScopes(), file, namesIn: remember((scope) => file.namesIn(scope)) };
  });
  const forwarders = remember((path) => files(path).file.forwarders());
  const lines = remember((path) => new Set(files(path).file.fromEachLine().flatMap(marksOfLine)));
  const specifiers = remember((path) => files(path).file.ofSpecifiers());
  return {
    isSpecifier: ({ path, issue: { fingerprint: print } }) =>
      specifiers(path).some(({ text, line }) => text === print?.text && line === print.line),
    declares: (path, scope) => files(path).scopes.has(scope),
    forwardsTo: (path, name) => forwarders(path).get(name) ?? [],
    namesIn: (path, scope) => files(path).namesIn(scope),
    hasLineOf: (path, { fingerprint }) =>
      fingerprint !== undefined && marksOfLine(fingerprint).some((mark) => lines(path).has(mark)),
  };
}

/** The names above a line, and those from it on. Either is enough, since an edit may have touched the other. */
function marksOfLine(print: Fingerprint): string[] {
  const above = asRecorded(print).landmarks?.above ?? '';
  const names = print.sketch?.names ?? '';
  return [
    ...(above === '' ? [] : [`${print.scope} ${above}`]),
    ...(names.length < FEWEST_NAMES ? [] : [names]),
  ];
}

function remember<Value>(make: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    const value = known.get(key) ?? make(key);
    known.set(key, value);
    return value;
  };
}
