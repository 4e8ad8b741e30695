import { PARTS } from '../fingerprint/encoding.js';
import { isSupplied } from '../fingerprint/fingerprint.js';
import { NOTHING } from '../fingerprint/hash.js';
import { hasSameLandmarks, landmarkScore } from '../fingerprint/landmarks.js';
import { isOfModule } from '../fingerprint/modules.js';
import { nestLikeness, ownLikeness } from '../fingerprint/sketch.js';
import type { Fingerprint, Issue } from '../model.js';
import type { Layer, RenameClue, Strategy } from '../pair/layer.js';
import { aboutItsFile, inSameNest, same, sameFunction, sameHalfShape, sameLineAndFunction } from './keys.js';
import {
  functionName,
  isEditedNearby,
  isEditedAndMoved,
  isEditedAndRenamed,
  isEditedInPlace,
  sharesCode,
} from './likeness.js';
import { moduleStrategy } from './module-strategy.js';

export const UNTOUCHED: Layer = {
  evidence: 'its line and surroundings are unchanged',
  keys: [
    inSameNest(same(['text', 'line', 'before', 'after', 'scope', 'shape'])),
    inSameNest(same(['text', 'line', 'before', 'after', 'scope'])),
    same(['text', 'line', 'before', 'after', 'scope', 'shape']),
    same(['text', 'line', 'before', 'after', 'scope']),
  ],
};

/** Only for merging, which needs certainty. In a run, the layers below find all that it would. */
export const SAME_LINE: Layer = {
  evidence: 'its line is unchanged, as is the code on one side of it',
  score,
  keys: [same(['text', 'line', 'before', 'scope']), same(['text', 'line', 'after', 'scope'])],
};

const LONG_LINE_NAMES = 7;
const SCORED = [...PARTS, 'inner'] as const;

// Evidence from an issue's own declaration comes first, so that an edited original wins over its exact copy.
const layers: Layer[] = [
  UNTOUCHED,
  {
    evidence: 'it is in the same declaration, where the code near it was edited',
    score,
    keys: [
      same(['text', 'before', 'after', 'scope']),
      same(['text', 'shape', 'scope'], { nonEmpty: ['shape'] }),
      same(['line', 'before', 'after', 'scope']),
      same(['shape', 'scope'], { nonEmpty: ['shape'], distinctive: ['scope'] }),
      same(['text', 'before', 'scope'], { nonEmpty: ['before'] }),
      same(['text', 'after', 'scope'], { nonEmpty: ['after'] }),
    ],
    swapKeys: [same(['text', 'line', 'scope'], { distinctive: ['scope'] })],
  },
  {
    evidence: 'its line is much the same, and so are the names above and below it',
    keepsToScope: true,
    score,
    allows: hasEnoughLandmarks,
    keys: [
      same(['text', 'line']),
      same(['line'], { when: ({ lineNames, textNames }) => lineNames > 0 || textNames === 3 }),
      ({ fingerprint }) => fingerprint?.landmarks?.form ?? null,
    ],
  },
  {
    evidence: 'its code is much the same, in the same place in its declaration',
    score,
    allows: isEditedInPlace,
    keys: [sameFunction],
    swapKeys: [inSameNest(same(['scope'])), same(['scope'])],
  },
  {
    evidence: 'it moved here with the code around it',
    keepsToScope: true,
    acrossFiles: true,
    score,
    keys: [
      same(['text', 'line', 'scope'], { distinctive: ['scope'] }),
      same(['text', 'before', 'after'], { distinctive: ['before', 'after'] }),
      same(['line', 'scope'], { distinctive: ['scope'], when: isLongOnANamedLine }),
      same(['shape', 'scope'], { nonEmpty: ['shape'], distinctive: ['scope'] }),
      sameLineAndFunction,
      same(['text', 'before', 'scope'], { distinctive: ['before', 'scope'] }),
      same(['text', 'after', 'scope'], { nonEmpty: ['after'], distinctive: ['scope'] }),
      same(['text', 'line', 'before'], { distinctive: ['before'] }),
      same(['text', 'line', 'after'], { distinctive: ['after'] }),
      same(['line', 'before', 'after', 'scope'], { distinctive: ['scope'] }),
    ],
  },
  {
    evidence: 'its line moved here, as an import or with the names above and below it',
    keepsToScope: true,
    acrossFiles: true,
    score,
    allows: hasSameLandmarks,
    allowsImports: true,
    keys: [same(['text', 'line'])],
  },
  {
    evidence: 'the flagged text was edited in place',
    keepsToScope: true,
    score,
    keys: [
      same(['line', 'before', 'after']),
      same(['before', 'after', 'scope']),
      same(['before', 'after'], { distinctive: ['before', 'after'] }),
      same(['shape'], { nonEmpty: ['shape'] }),
      same(['line', 'before'], { distinctive: ['before'] }),
      same(['line', 'after'], { distinctive: ['after'] }),
      same(['line', 'scope'], { distinctive: ['scope'], when: isLongOnANamedLine }),
      sameHalfShape(0),
      sameHalfShape(2),
    ],
  },
  {
    evidence: 'its code and its place are much the same, in a renamed declaration',
    keepsToScope: true,
    score,
    allows: isEditedAndRenamed,
    keys: [same([])],
  },
  {
    evidence: 'it moved here with the code around it, and was edited on the way',
    keepsToScope: true,
    acrossFiles: true,
    score,
    allows: isEditedAndMoved,
    keys: [functionName, same(['text']), same(['line']), same([])],
  },
  {
    evidence: 'the test gave it the same identity, or its rule is about the whole file',
    keys: [same(['text'], { when: isSupplied }), aboutItsFile],
  },
  {
    evidence: 'its code is much the same, near its place in its declaration',
    score,
    allows: isEditedNearby,
    keys: [],
    swapKeys: [same(['scope'])],
  },
  {
    evidence: 'it has the same flagged text, and the count in its file did not rise',
    score,
    keys: [],
    swapKeys: [same(['text', 'line']), same(['text', 'scope']), same(['text'])],
  },
];

const renameClues: RenameClue[] = [
  { key: same(['text', 'line', 'before', 'after', 'scope', 'shape'], { nonEmpty: ['shape'] }) },
  // Without code, equal hashes prove nothing, whatever the file is called.
  { key: same(['text', 'line'], { when: ({ shape }) => shape !== NOTHING }), sameName: true },
  { key: same(['scope'], { distinctive: ['scope'] }), sameName: true },
  { key: same(['before'], { distinctive: ['before'] }), sameName: true },
  { key: same(['after'], { distinctive: ['after'] }), sameName: true },
  { key: same(['before', 'after'], { distinctive: ['before', 'after'] }) },
  { key: aboutItsFile, sameName: true },
  { key: same(['text', 'line'], { when: isOnALongLine }), sameFolder: true, whole: true },
  { key: same(['text', 'line', 'before'], { nonEmpty: ['before'] }) },
  { key: same(['text', 'line', 'after'], { nonEmpty: ['after'] }) },
  { key: same(['text', 'scope'], { distinctive: ['scope'] }) },
  { key: same(['line', 'scope'], { distinctive: ['scope'] }) },
  { key: same(['text', 'before'], { distinctive: ['before'] }) },
  { key: same(['text', 'after'], { distinctive: ['after'] }) },
  { key: same(['line', 'shape'], { distinctive: ['shape'] }) },
  { key: same(['scope', 'shape'], { distinctive: ['scope', 'shape'] }) },
  { key: same(['text', 'line', 'before'], { when: ({ lineNames }) => lineNames > 0 }), whole: true },
  { key: same(['text', 'line', 'after'], { when: ({ lineNames }) => lineNames > 0 }), whole: true },
  { key: same(['shape'], { distinctive: ['shape'] }), whole: true },
];

/** Pairs by rule and fingerprint. Messages take no part, so a tool may reword them. */
export function v3Strategy(ruleFamily: (rule: string) => string = (rule) => rule): Strategy {
  return {
    layers,
    renameClues,
    instead: (row, options) => (isOfModule(row) ? moduleStrategy(options) : undefined),
    isAboutFile: (issue) => aboutItsFile(issue) !== null,
    // An identity that the test supplied must be equal in every layer.
    kind: ({ rule, fingerprint }) =>
      ruleFamily(rule) + (isSupplied(fingerprint) ? `\0${fingerprint.text}` : ''),
  };
}

function isOnALongLine({ sketch }: Fingerprint): boolean {
  return (sketch?.names.length ?? 0) >= LONG_LINE_NAMES;
}

function isLongOnANamedLine({ textNames, lineNames }: Fingerprint): boolean {
  return textNames === 3 && lineNames > 0;
}

/** With other text on a line such as `return …`, the landmarks are all the evidence, so nearly all must be there. */
function hasEnoughLandmarks(recorded: Issue, found: Issue): boolean {
  const [old, now] = [recorded.fingerprint, found.fingerprint];
  const hasOtherEvidence =
    old?.text === now?.text || old?.lineNames !== 0 || old.landmarks?.form === now?.landmarks?.form;
  return (
    hasSameLandmarks(recorded, found) &&
    (hasOtherEvidence || (landmarkScore(recorded, found) >= 1.4 && sharesCode(recorded, found)))
  );
}

/** How alike two issues are: a point for each equal part and inner function, and up to one for each side's landmarks and each half of the sketch. */
function score(recorded: Issue, found: Issue): number {
  const equal = SCORED.filter((part) => recorded.fingerprint?.[part] === found.fingerprint?.[part]);
  return (
    equal.length +
    landmarkScore(recorded, found) +
    ownLikeness(recorded, found) +
    nestLikeness(recorded, found)
  );
}
