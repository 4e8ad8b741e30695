import { groupBy, isComponent, type Evidence, type Measurement, type Tool } from '@betterest/kit';
import type { Project } from './compiler.js';
import { isOn } from './flags.js';

/** The errors that only a flag brings. `|` joins flags of which either will do. */
const CODES_BY_FLAG: Record<string, number[]> = {
  noImplicitAny: [
    7005, 7006, 7008, 7009, 7010, 7011, 7015, 7016, 7017, 7018, 7019, 7022, 7023, 7024, 7026, 7031, 7034,
    7051, 7052, 7053,
  ],
  strictNullChecks: [2454, 2531, 2532, 2533, 2721, 2722, 2723, 18047, 18048, 18049],
  strictPropertyInitialization: [2564],
  noImplicitThis: [2683],
  exactOptionalPropertyTypes: [2375, 2379, 2412],
  noImplicitOverride: [4114, 4115],
  noImplicitReturns: [7030],
  noFallthroughCasesInSwitch: [7029],
  noPropertyAccessFromIndexSignature: [4111],
  'noUnusedLocals|noUnusedParameters': [6133, 6138, 6192, 6196, 6198, 6199],
  verbatimModuleSyntax: [1484, 1485],
  erasableSyntaxOnly: [1294],
};

const LEADING_COMMENTS = /^(?:#![^\n]*)?(?:\s*(?:\/\/.*|\/\*[^]*?\*\/))*/;
const SCRIPT_TAG = /<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>/g;

/** Which of its files the compiler checks, and for what. */
export function evidenceOf(
  { options, disk }: Project,
  files: string[],
  tool: Tool,
): NonNullable<Measurement['evidence']> {
  const ofFlags = Object.entries(CODES_BY_FLAG)
    .filter(([flags]) => !flags.split('|').some((flag) => isOn(flag, options, tool)))
    .flatMap(([flags, codes]) =>
      codes.map((code) => [`TS${code}`, `${flags.split('|')[0]} is off.`] as const),
    );
  const byCause = groupBy(files, (path) => whyUnchecked(path, disk.lookups.text(path) ?? '', options));
  return Array.from(byCause, ([cause, paths]) => {
    // A component's own compiler still reports on it. Betterer's rows name no rule.
    const skipped: Evidence['skipped'] = cause ? { 'TS*': cause, '': cause } : Object.fromEntries(ofFlags);
    return { paths, skipped, needImports: 'all' };
  });
}

function whyUnchecked(path: string, text: string, options: Project['options']): string | undefined {
  if (options.skipLibCheck && /\.d\.[cm]?ts$/.test(path))
    return 'skipLibCheck leaves declaration files unchecked.';
  const tags = isComponent(path) ? [...text.matchAll(SCRIPT_TAG)] : [];
  const scripts = isComponent(path) ? tags.map((tag) => text.slice(tag.index + tag[0].length)) : [text];
  const directive = scripts
    .flatMap(
      (script) => LEADING_COMMENTS.exec(script)?.[0].match(/(?<=^\s*\/\/\/?\s*@ts-)(no)?check\b/gim) ?? [],
    )
    .at(-1)
    ?.toLowerCase();
  if (directive === 'nocheck') return 'The file has // @ts-nocheck.';
  const isJavaScript = isComponent(path)
    ? tags.length > 0 && !tags.some(([tag]) => /\blang\s*=\s*["']?(ts|typescript)/.test(tag))
    : /\.([cm]?js|jsx)$/.test(path);
  if (!isJavaScript || directive === 'check' || options.checkJs) return undefined;
  return 'The file is JavaScript, with neither checkJs nor // @ts-check.';
}
