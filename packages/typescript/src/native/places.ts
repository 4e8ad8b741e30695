import type { Context } from '@betterest/core';
import { remember } from '../disk.js';
import type { BuiltFile } from './build-info.js';

/** Line and column are 1-based, as tsc prints them. All count UTF-16 units. */
export type Place = [offset: number, line: number, column: number];

/** Finds the places of the byte offsets in build info. */
export class Places {
  /** By a file's version and an offset. The next run then need not read the files that it left alone. */
  readonly used: Record<string, Place> = {};
  private readonly finders = new Map<string, ((byteOffset: number) => Place) | null>();

  constructor(
    private readonly context: Pick<Context, 'read'>,
    private readonly known: Record<string, Place> = {},
  ) {}

  /** Undefined for a file that tsc reads otherwise than we do. */
  at({ path, version }: BuiltFile, byteOffset = 0): Place | undefined {
    const key = `${version} ${byteOffset}`;
    const place = this.known[key] ?? remember(this.finders, path, () => this.finderFor(path))?.(byteOffset);
    if (place) this.used[key] = place;
    return place;
  }

  private finderFor(path: string): ((byteOffset: number) => Place) | null {
    const source = this.context.read(path);
    // tsc reads a legacy code page as broken UTF-8.
    if (!source || source.encoding === 'latin1' || source.encoding === 'broken-utf8') return null;
    const bytes = Buffer.from(source.text);
    // Offsets come nearly in order, so each is found from the one before.
    let [lastByte, offset] = [0, 0];
    return (byteOffset) => {
      const between = bytes.toString('utf8', Math.min(lastByte, byteOffset), Math.max(lastByte, byteOffset));
      offset += Math.sign(byteOffset - lastByte) * between.length;
      lastByte = byteOffset;
      const { line, column } = source.positionAt(offset);
      return [offset, line + 1, column + 1];
    };
  }
}
