import { renameSync, rmSync } from 'node:fs';

const REGRESSION =
  'export function added(list: any[], at: number): number {\n  if (at) at++;\n  const [first] = [1].slice(at);\n  return first;\n}\n';

/** Each edit builds on those before it. */
export const steps = [
  { name: 'the first record', edit() {} },
  {
    name: 'lines added, CRLF and a byte-order mark',
    edit(checkout) {
      checkout.change('src/Observable.ts', (text) => `// é 😀\n\n${text}`);
      checkout.change('src/Subject.ts', (text) => text.replaceAll('\n', '\r\n'));
      checkout.change('src/Subscriber.ts', (text) => `\uFEFF${text}`);
    },
  },
  {
    name: 'issues fixed, a file deleted and a file renamed',
    edit(checkout) {
      checkout.change('src/Subject.ts', (text) => text.replace('error(err: any)', 'error(err: unknown)'));
      checkout.change('src/AsyncSubject.ts', (text) => text.replace('  next(', '  override next('));
      checkout.change('src/config.ts', (text) => text.replace('\n\n', '\n'));
      rmSync(checkout.path('src/operators/mergeMapTo.ts'));
      renameSync(checkout.path('src/operators/pluck.ts'), checkout.path('src/operators/pick.ts'));
    },
  },
  {
    name: 'a regression',
    edit: (checkout) => checkout.change('src/util/noop.ts', (text) => text + REGRESSION),
    exitCode: 1,
  },
  { name: 'the regression accepted with --update', edit() {}, flags: ['--update'] },
  {
    name: 'a fix that changes a message in another file',
    edit(checkout) {
      checkout.write('src/kinds.ts', 'export declare const kind: string;\n');
      checkout.write(
        'src/useKind.ts',
        "import { kind } from './kinds';\nexport const count: number = kind;\n",
      );
      checkout.run('betterer', '--update');
      checkout.change('src/kinds.ts', (text) => text.replace('string', 'boolean'));
    },
  },
  {
    name: 'a fix in a run on some files',
    edit: (checkout) => checkout.change('src/util/noop.ts', (text) => text.replace(REGRESSION, '')),
    flags: ['start', 'src/util/*.ts'],
  },
];
