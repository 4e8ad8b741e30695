import { parses } from './syntax.js';

/** Thrown when a drawn change does not fit the drawn code, or makes the tool itself find something else. */
export class Unfit extends Error {}

export function need(value) {
  if (!value) throw new Unfit();
  return value;
}

/** A project that is being edited. Changes are grouped into steps, and the product runs after each. */
export class Scene {
  steps = [];
  #pending = new Map();

  constructor({ files, tool, fix }, random) {
    Object.assign(this, { files: new Map(files), tool, fix, random });
    this.path = this.pickPath();
    this.ordinal = Math.floor(random() * this.findings.length);
  }

  /** The file, and the issue in it, that the changes are aimed at. */
  get text() {
    return this.files.get(this.path).text;
  }

  get findings() {
    return this.files.get(this.path).findings;
  }

  get issue() {
    return need(this.findings[this.ordinal]);
  }

  pick(list) {
    return need(list[Math.floor(this.random() * list.length)]);
  }

  pickPath(isWanted = (path, { findings }) => findings.length > 0) {
    return this.pick([...this.files].filter(([path, file]) => path !== this.path && isWanted(path, file)))[0];
  }

  word() {
    return this.pick(['Value', 'Item', 'Next', 'Local', 'Inner']) + Math.floor(this.random() * 1000);
  }

  set(path, file) {
    if (file) this.files.set(path, file);
    else this.files.delete(path);
    this.#pending.set(path, file);
  }

  /** Writes texts; null deletes. Gives the change in the tool's count, by rule. */
  async write(texts) {
    const change = new Map();
    const count = (file, step) =>
      file?.findings.forEach(({ rule }) => change.set(rule, (change.get(rule) ?? 0) + step));
    for (const [path, text] of Object.entries(texts)) {
      need(text !== this.files.get(path)?.text && (text === null || parses(text)));
      count(this.files.get(path), -1);
      this.set(path, text === null ? null : { text, findings: await this.tool(text) });
      count(this.files.get(path), 1);
    }
    return [...change.values()];
  }

  /** Writes texts in which the tool must find as many issues of each rule as before. */
  async refactor(texts) {
    need((await this.write(texts)).every((change) => change === 0));
  }

  endStep() {
    this.steps.push(this.#pending);
    this.#pending = new Map();
  }
}

/** Mulberry32. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}
