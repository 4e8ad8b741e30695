import { COMMON, isSupplied, NO_CODE } from '../fingerprint/fingerprint.js';
import type { Fingerprint } from '../model.js';
import type { Key, Layer, RenameClue, Strategy } from '../pair/layer.js';

type Part = 'text' | 'line' | 'before' | 'after' | 'scope' | 'shape';
/** `part!` must also be distinctive. */
type Need = Part | `${Part}!`;

export const UNTOUCHED: Layer = {
  evidence: 'its line and surroundings are unchanged',
  keys: [same(['text', 'line', 'before', 'after', 'scope'])],
};

export const SAME_LINE: Layer = {
  evidence: 'its line is unchanged, as is the code on one side of it',
  keys: [
    same(['text', 'line', 'before', 'after']),
    same(['text', 'line', 'before', 'scope']),
    same(['text', 'line', 'after', 'scope']),
  ],
};

const layers: Layer[] = [
  UNTOUCHED,
  {
    evidence: 'the same words stand around it, laid out differently',
    keys: [same(['text', 'before', 'after', 'scope'])],
  },
  SAME_LINE,
  {
    evidence: 'its line is unchanged, in other surroundings',
    keys: [
      same(['text', 'line', 'scope!']),
      same(['text', 'before!', 'after!']),
      same(['text', 'line', 'before!']),
      same(['text', 'line', 'after!']),
    ],
  },
  {
    evidence: 'the code around it has the same shape, with other names',
    keys: [same(['text', 'shape'], hasCode)],
  },
  {
    evidence: 'it moved here with the code around it',
    acrossFiles: true,
    keys: [
      same(['text', 'before!', 'after!', 'scope']),
      same(['text', 'line', 'scope!', 'before']),
      same(['text', 'line', 'scope!', 'after']),
      same(['text', 'line', 'scope!']),
      same(['text', 'before!', 'after!']),
      same(['text', 'before!', 'scope!']),
      same(['text', 'after!', 'scope!']),
      same(['text', 'line', 'before!']),
      same(['text', 'line', 'after!']),
      same(['line', 'before!', 'after!', 'scope!']),
    ],
  },
  {
    evidence: 'its line, which is distinctive, moved here',
    acrossFiles: true,
    keys: [same(['text', 'line'], (print) => print.textNames + print.lineNames >= 3)],
  },
  {
    evidence: 'the flagged text was edited in place',
    keys: [
      same(['line', 'before', 'after', 'scope']),
      same(['before!', 'after!']),
      same(['line', 'before!', 'scope']),
      same(['line', 'after!', 'scope']),
      same(['shape']),
      same(['line', 'scope'], (print) => print.lineNames >= 1),
    ],
  },
  {
    evidence: 'it has the same flagged text, and the count in its file did not rise',
    allowsSwap: true,
    keys: [
      same(['text', 'before', 'scope']),
      same(['text', 'after', 'scope']),
      same(['text', 'line']),
      same(['text', 'before']),
      same(['text', 'after']),
      same(['text', 'scope']),
      same(['text']),
    ],
  },
];

const renameClues: RenameClue[] = [
  { key: same(['text', 'line', 'before', 'after', 'scope'], hasCode) },
  { key: same(['text', 'line', 'before', 'after', 'scope'], hasCode), sameName: true },
  { key: same(['text', 'line'], (print) => print.textNames + print.lineNames >= 2) },
  { key: same(['text', 'line'], (print) => print.textNames + print.lineNames >= 1), sameName: true },
  { key: same(['text', 'line'], hasCode), weak: true },
  { key: same(['text', 'before!']) },
  { key: same(['text', 'after!']) },
  { key: same(['text', 'scope!']) },
  { key: same(['line', 'scope!']) },
  { key: same(['before!', 'after!']) },
  { key: same(['shape!']) },
  { key: same(['shape'], hasCode), sameName: true },
];

/** Pairs by rule and fingerprint. Messages take no part, so a tool may reword them. */
export function v3Strategy(ruleFamily: (rule: string) => string = (rule) => rule): Strategy {
  return {
    layers,
    renameClues,
    // An identity that the test supplied must be equal in every layer.
    kind: ({ rule, fingerprint }) =>
      ruleFamily(rule) + (isSupplied(fingerprint) ? `\0${fingerprint.text}` : ''),
  };
}

function same(needs: Need[], when: (print: Fingerprint) => boolean = () => true): Key {
  const parts = needs.map((need) => need.replace('!', '') as Part);
  const distinctive = parts.filter((_, index) => needs[index]?.endsWith('!'));
  return ({ fingerprint: print }) => {
    if (!print || !when(print) || distinctive.some((part) => print[part].startsWith(COMMON))) return null;
    return parts.reduce((key, part) => key + print[part], '');
  };
}

// Equal hashes of no text prove nothing.
function hasCode(print: Fingerprint): boolean {
  return print.shape !== NO_CODE;
}
