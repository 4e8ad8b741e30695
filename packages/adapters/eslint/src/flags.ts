import { invalidTest, RatchetError, type LintCommand } from '@betterest/kit';

/** The flags of the `eslint` command that change what it finds, and whether each takes a value. */
const HONOURED = {
  config: true,
  env: true,
  ext: true,
  flag: true,
  global: true,
  'ignore-path': true,
  'ignore-pattern': true,
  'no-config-lookup': false,
  'no-eslintrc': false,
  'no-ignore': false,
  'no-inline-config': false,
  parser: true,
  quiet: false,
  'report-unused-disable-directives': false,
  'report-unused-disable-directives-severity': true,
  'resolve-plugins-relative-to': true,
  rulesdir: true,
};

const names = (list: string): string[] => list.split(' ');

/** These only steer its output, its cache, its fixes or its exit code. */
const IDLE_WITH_VALUE = names(
  'cache-file cache-location cache-strategy concurrency fix-type format max-warnings output-file suppressions-location',
);
const IDLE = [
  ...IDLE_WITH_VALUE,
  ...names('cache color debug exit-on-fatal-error fix fix-dry-run no-color no-error-on-unmatched-pattern'),
  ...names('no-warn-ignored pass-on-no-patterns pass-on-unpruned-suppressions prune-suppressions stats'),
];
const WITH_VALUE = [
  ...Object.entries(HONOURED).flatMap(([name, takesValue]) => (takesValue ? name : [])),
  ...IDLE_WITH_VALUE,
  ...names(
    'parser-options plugin print-config report-unused-inline-configs rule stdin-filename suppress-rule',
  ),
];
const SHORT: Record<string, string> = { c: 'config', f: 'format', o: 'output-file' };

/** Each flag that was given, with its values. */
export type Flags = Partial<Record<keyof typeof HONOURED, string[]>>;

interface Argument {
  /** Undefined for a path. */
  name: string | undefined;
  value: string | undefined;
  words: string[];
}

/** Sorts the words that follow `eslint` in a script. */
export function readESLintArguments(argv: readonly string[]): LintCommand {
  const sorted: LintCommand = { flags: [], paths: [], unsupported: [] };
  for (const { name, words } of intoArguments(argv)) {
    if (name === undefined) sorted.paths.push(...words);
    else if (isHonoured(name)) sorted.flags.push(...words);
    else if (!IDLE.includes(name)) sorted.unsupported.push(...words);
  }
  return sorted;
}

export function addFlags(flags: Flags, argv: readonly string[]): Flags {
  const added = { ...flags };
  for (const { name, value, words } of intoArguments(argv)) {
    const given = words.join(' ');
    if (name === undefined) throw invalid(`the path "${given}"`, 'Give paths and globs to .include().');
    if (IDLE.includes(name)) continue;
    if (!isHonoured(name)) {
      throw invalid(
        `"${given}", which it does not take`,
        `It takes --${Object.keys(HONOURED).join(', --')}, each word as its own argument. Give rules and plugins to eslint().`,
      );
    }
    if (HONOURED[name] !== Boolean(value)) {
      const fault = value ? 'which takes no value' : 'without a value';
      throw invalid(`"${given}", ${fault}`, "Write it like .flags('--ext', '.js,.ts', '--quiet').");
    }
    added[name] = [...(added[name] ?? []), ...(value ? [value] : [])];
  }
  return added;
}

/** The values of a flag that takes lists, such as `--ext .js,.ts`. */
export function listOf(values: string[] = []): string[] {
  return values.flatMap((value) => value.split(',')).map((value) => value.trim());
}

function intoArguments(argv: readonly string[]): Argument[] {
  const rest = argv.filter((word) => word !== '--');
  const found: Argument[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, spelling, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const name = spelling?.length === 1 ? (SHORT[spelling] ?? spelling) : spelling;
    const following = attached === undefined && WITH_VALUE.includes(name ?? '') ? rest.splice(0, 1) : [];
    found.push({ name, value: attached ?? following[0], words: [word, ...following] });
  }
  return found;
}

function isHonoured(name: string): name is keyof Flags {
  return Object.hasOwn(HONOURED, name);
}

function invalid(what: string, hint: string): RatchetError {
  return invalidTest(`eslint().flags() was given ${what}.`, hint);
}
