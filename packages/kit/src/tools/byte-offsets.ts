import { remember } from '../base/remember.js';
import type { SourceFile } from '../files/source-file.js';

type Converter = (byteOffset: number) => number;

const converters = new WeakMap<SourceFile, Converter>();

/** From a tool's UTF-8 bytes, which include a byte-order mark, to offsets into the text. */
export function fromByteOffsets(source: SourceFile): Converter {
  return remember(converters, source, createConverter);
}

function createConverter({ text, bom }: SourceFile): Converter {
  const withoutMark: Converter = (byteOffset) => Math.max(byteOffset - (bom ? 3 : 0), 0);
  if (Buffer.byteLength(text) === text.length) return withoutMark;
  const bytes = Buffer.from(text);
  const offsets = new Uint32Array(bytes.length);
  for (let at = 0, offset = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    offsets[at] = offset;
    const startsCharacter = (byte & 0xc0) !== 0x80;
    if (startsCharacter) offset += byte >= 0xf0 ? 2 : 1;
  }
  return (byteOffset) => offsets[withoutMark(byteOffset)] ?? text.length;
}
