import { product } from './product.js';

/** Runs one test's adapter on texts in memory. It knows nothing of fingerprints or pairing. */
export function createTool({ definition: { adapter, options } }, root) {
  const kept = new Map();
  const known = new Map();
  const measure = async (text) => {
    const source = new product.SourceFile(`${root}/src/file.ts`, text);
    const context = {
      read: () => source,
      keep: (key, create) => kept.get(key) ?? kept.set(key, create()).get(key),
      progress() {},
      cacheFolder: null,
    };
    const task = { name: 'test', options, root, files: [source.path], hasInclude: true, selects: () => true };
    const [answer] = await adapter.measure([task], context);
    if (answer instanceof Error) throw answer;
    const offsetOf = (place) => (typeof place === 'number' ? place : source.offsetAt(place));
    return answer.findings
      .map(({ rule = '', message, start, end = start }) => ({
        rule,
        message,
        start: offsetOf(start),
        end: offsetOf(end),
      }))
      .sort((left, right) => left.start - right.start);
  };
  return async (text) => known.get(text) ?? known.set(text, await measure(text)).get(text);
}
