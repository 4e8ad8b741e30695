import { damaged, lineAt } from '../errors.js';

const MARKER = /^(<{7,}|\|{7,}|={7,}|>{7,})(?= |$)/m;

/** The 1-based line of the first conflict marker. */
export function findConflictMarker(text: string): number | null {
  const offset = text.search(MARKER);
  return offset < 0 ? null : lineAt(text, offset);
}

export interface Sides {
  ours: string;
  theirs: string;
  /** Null unless every conflict shows its base, as the diff3 style does. */
  base: string | null;
}

type Section = 'all' | 'ours' | 'base' | 'theirs';

/** For each marker: the sections that it may follow, and the one that it opens. */
const STEPS: Record<string, [from: Section[], to: Section]> = {
  '<': [['all'], 'ours'],
  '|': [['ours'], 'base'],
  '=': [['ours', 'base'], 'theirs'],
  '>': [['theirs'], 'all'],
};

/** Takes a conflicted text apart into the whole text of each side. */
export function splitConflicts(text: string): Sides {
  const sides = { ours: [] as string[], base: [] as string[], theirs: [] as string[] };
  let section: Section = 'all';
  let hasBase = true;
  let markerLength = 0;
  const lines = text.split('\n');
  for (const [index, line] of lines.entries()) {
    const marker = MARKER.exec(line)?.[1] ?? '';
    const step = STEPS[marker.charAt(0)];
    // Longer markers inside the base come from merging several bases, which leaves it unusable.
    if (section === 'base' && marker.length > markerLength) hasBase = false;
    else if (step) {
      if (!step[0].includes(section)) throw damaged(index + 1, 'This conflict marker is out of place.');
      if (section === 'all') markerLength = marker.length;
      if (section === 'ours' && step[1] === 'theirs') hasBase = false;
      section = step[1];
    } else {
      for (const side of section === 'all' ? Object.values(sides) : [sides[section]]) side.push(line);
    }
  }
  if (section !== 'all') throw damaged(lines.length, 'The last conflict has no closing marker.');
  return {
    ours: sides.ours.join('\n'),
    theirs: sides.theirs.join('\n'),
    base: hasBase ? sides.base.join('\n') : null,
  };
}
