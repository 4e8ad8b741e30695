import { existsSync } from 'node:fs';
import type { ParsedConfig } from '../compiler.js';
import type { Disk } from '../disk.js';
import type { Memory } from '../incremental/memory.js';
import { answerTo, type Question } from './questions.js';

/** What a session made of a tsconfig. */
export interface Reading {
  config: ParsedConfig;
  executable: string;
  questions: Question[];
}

type Remembered = Reading & { answers: string };

/** Starting a session only to read a tsconfig takes a fifth as long as an incremental check. */
export async function rememberedReading(
  memory: Memory | null,
  disk: Disk,
  read: () => Promise<Reading>,
): Promise<Reading> {
  const answersTo = ({ questions }: Reading): string =>
    JSON.stringify(questions.map((question) => answerTo(question, disk)));
  const last = memory?.load<Remembered>();
  if (last && existsSync(last.executable) && answersTo(last) === last.answers) return last;
  const reading = await read();
  memory?.save<Remembered>({ ...reading, answers: answersTo(reading) });
  return reading;
}
