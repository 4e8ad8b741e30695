import { failureLines, oneLine, plural, safeLines, type Paint } from '@betterest/reporters';
import type { Project, Survey } from '@betterest/setup';

const TOOL_NAMES = { typescript: 'TypeScript', eslint: 'ESLint', stylelint: 'stylelint' };

export function projectLine({ packageManager, workspaces, tools }: Project): string {
  const found = [
    packageManager.name,
    ...(workspaces.length > 0 ? [plural(workspaces.length, 'workspace')] : []),
    ...Array.from(tools, ([name, version]) => `${TOOL_NAMES[name]} ${version ?? '(not installed)'}`),
  ];
  return `Found ${oneLine(found.join(', '))}.`;
}

export function surveyLines({ candidates, leftOut, notes }: Survey, paint: Paint): string[] {
  const width = Math.max(...candidates.map(({ count }) => String(count).length));
  return [
    '',
    'Issues today (+ is on by default):',
    ...candidates.map(({ draft: { name }, standing, count, detail }) => {
      const mark = standing === 'optional' ? ' ' : paint('green', '+');
      const flags = detail && detail !== name ? paint('dim', `: ${detail}`) : '';
      return `  ${mark} ${String(count).padStart(width)}  ${oneLine(name)}${flags}`;
    }),
    '',
    ...leftOut.flatMap(({ name, failure }) => [
      paint('yellow', `Left out "${oneLine(name)}", which could not be measured:`),
      ...failureLines(failure, paint),
      '',
    ]),
    ...notes.flatMap((note) => [...safeLines(note), '']),
  ];
}
