import { isSupplied } from '../fingerprint/fingerprint.js';
import type { Issue, V2Place } from '../model.js';
import type { Key, Layer, Strategy } from '../pair/layer.js';
import { EMPTY_HASH, v2Hash } from './hash.js';
import { hasToolPrefix, plainMessage, resembles, ruleInMessage, sameButForFolders } from './messages.js';

// Flagged text as long as this is unlikely to be written twice by chance.
const DISTINCTIVE_LENGTH = 24;

export const SAME_PLACE: Layer = {
  evidence: 'it has the same place and text',
  keys: [same((place, issue) => [place.line, place.column, spanHash(issue), plainMessage(issue.message)])],
};

/**
 * Pairs by what Betterer stores: a position, a hash of the flagged text, and a message.
 * `crossFile` says whether a change to one file can alter the findings in another.
 */
export function v2Strategy(crossFile = true): Strategy {
  const isReworded = (recorded: Issue, found: Issue): boolean =>
    !crossFile &&
    recorded.v2?.fileHash !== EMPTY_HASH &&
    recorded.v2?.fileHash === found.v2?.fileHash &&
    ruleInMessage(recorded.message) === undefined;
  const layers: Layer[] = [
    SAME_PLACE,
    {
      evidence: 'it has the same place and text, worded differently',
      keys: [same((place, issue) => [place.line, place.column, spanHash(issue)])],
      allows: (recorded, found) => isSameProblem(recorded, found) || isReworded(recorded, found),
    },
    {
      evidence: 'it has the same flagged text, on another line',
      keys: [same((place, issue) => [place.column, spanHash(issue), plainMessage(issue.message)])],
      fromEnd: true,
    },
    {
      evidence: 'it has the same flagged text, and the count in its file did not rise',
      keys: [
        same((_, issue) => [spanHash(issue), plainMessage(issue.message)]),
        same((_, issue) => [spanHash(issue)]),
      ],
      allows: isSameProblem,
      fromEnd: true,
    },
    {
      evidence: 'it has the same message, and Betterer hashed the text before it',
      keys: [same((_, issue) => [plainMessage(issue.message)])],
      allows: (_, found) => found.v2?.unstable === true,
    },
    {
      evidence: 'the flagged text was edited in place',
      keys: [same((place) => (hasText(place) ? [place.line, place.column] : null))],
      allows: (recorded, found) => isSameProblem(recorded, found) && !isSupplied(found.fingerprint),
    },
    {
      evidence: 'its flagged text, which is distinctive, moved here',
      keys: [distinctiveText],
      allows: isSameProblem,
      acrossFiles: true,
    },
  ];
  const spanAndColumn = same((place, issue) => (hasText(place) ? [place.column, spanHash(issue)] : null));
  const fileHash = same((place) => (hasText(place) ? [place.fileHash] : null));
  return {
    layers,
    renameClues: [
      { key: fileHash },
      { key: fileHash, sameName: true },
      { key: distinctiveText },
      { key: spanAndColumn, sameName: true },
      { key: spanAndColumn, weak: true },
      {
        key: same((place) =>
          hasText(place) && place.line > 0 ? [place.line, place.column, place.hash] : null,
        ),
        whole: true,
      },
    ],
    kind: () => '',
  };
}

/** Some versions hash the message when the span is empty; all of those count as the empty span. */
export function spanHash(issue: Issue): string {
  return !issue.v2 || hashesMessage(issue) ? EMPTY_HASH : issue.v2.hash;
}

function hashesMessage({ v2, message }: Issue): boolean {
  return v2?.length === 0 && (v2.hash === message || v2.hash === v2Hash(message));
}

const distinctiveText = same((place) =>
  place.length >= DISTINCTIVE_LENGTH ? [place.length, place.hash] : null,
);

function isSameProblem(recorded: Issue, found: Issue): boolean {
  const recordedRule = ruleInMessage(recorded.message);
  if (recordedRule !== undefined && found.rule !== '') return recordedRule === found.rule;
  // The message was made the issue's identity.
  if (hashesMessage(recorded) && !hasToolPrefix(recorded.message))
    return sameButForFolders(recorded.message, found.message);
  // Without flagged text or a hash of the test's own, only the message tells one issue from another.
  const isOnlyRule = found.fingerprint !== undefined && found.rule === '' && spanHash(found) !== EMPTY_HASH;
  return isOnlyRule || resembles(recorded.message, found.message);
}

function hasText(place: V2Place): boolean {
  return place.fileHash !== EMPTY_HASH;
}

function same(parts: (place: V2Place, issue: Issue) => unknown[] | null): Key {
  return (issue) => (issue.v2 && parts(issue.v2, issue)?.join('\0')) ?? null;
}
