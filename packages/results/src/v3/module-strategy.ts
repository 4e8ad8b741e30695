import { fileLikeness, LEAST_LIKENESS, samplesOf } from '../fingerprint/modules.js';
import type { Issue } from '../model.js';
import type { Key, Layer, PairOptions, Strategy } from '../pair/layer.js';
import { same } from './keys.js';

/** Ways to find the file that a row's file has become, among thousands that may have moved at once. */
const FILE_KEYS: Key[] = [
  same(['after']),
  ({ fingerprint }) => fingerprint?.sketch?.names ?? null,
  same(['shape']),
  ...[0, 1, 2].map(
    (index): Key =>
      (issue) =>
        samplesOf(issue)[index] ?? null,
  ),
  same([]),
];

/** Pairs issues that are whole files, or imports. Without `hasModule`, no file is taken to be gone. */
export function moduleStrategy({ hasModule = () => true }: PairOptions): Strategy {
  // A file that has only changed its ending is still there, so no other file can take its row.
  const isSameFile = (recorded: Issue, found: Issue): boolean => {
    const [old, now] = [recorded.fingerprint, found.fingerprint];
    if (!old || old.after === now?.after) return old !== undefined;
    const least = old.shape === now?.shape ? LEAST_LIKENESS.underItsName : LEAST_LIKENESS.renamed;
    return !hasModule(old.after) && fileLikeness(recorded, found) >= least;
  };
  const hasLostTarget = (recorded: Issue, found: Issue): boolean => {
    const [old, now] = [recorded.fingerprint, found.fingerprint];
    return (
      old?.textNames === 1 && now?.textNames === 1 && !hasModule(old.text) && isSameFile(recorded, found)
    );
  };
  const moved = { acrossFiles: true, score };
  const layers: Layer[] = [
    {
      evidence: 'it is the same file, or the same import in it',
      keys: [same(['text', 'before']), same(['text'])],
    },
    { ...moved, evidence: 'its file was moved', allows: isSameFile, keys: withPart('text') },
    {
      ...moved,
      evidence: 'the file that it imported is gone, and this one stands in its place',
      allows: hasLostTarget,
      keys: withPart('before'),
      swapKeys: FILE_KEYS,
    },
  ];
  return { layers, renameClues: [], kind: ({ rule }) => rule };
}

function withPart(part: 'text' | 'before'): Key[] {
  return FILE_KEYS.map((key) => (issue) => {
    const own = key(issue);
    return own === null ? null : `${own} ${String(issue.fingerprint?.[part])}`;
  });
}

function score(recorded: Issue, found: Issue): number {
  const equal = (['after', 'shape', 'before'] as const).filter(
    (part) => recorded.fingerprint?.[part] === found.fingerprint?.[part],
  );
  return fileLikeness(recorded, found) + equal.length / 4;
}
