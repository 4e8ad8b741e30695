import { describeValue, invalidTest, RatchetError } from '../base/errors.js';
import type { SourceFile } from '../files/source-file.js';
import type { Finding } from './adapter.js';
import { FileTest } from './file-test.js';

/** A piece of code that a selector or a pattern matched. */
export interface Match {
  text: string;
  /** The text of each named part. A part that this match lacks is empty. */
  captures: Record<string, string>;
  /** Absolute. */
  path: string;
  /** Offsets into the file's text. */
  start: number;
  end: number;
  /** The syntax tree under the match, each node before its children. */
  outline(): OutlineRow[];
}

export interface OutlineRow {
  depth: number;
  kind: string;
  /** The field of its parent that holds the node. Only selectors know it. */
  field?: string | undefined;
  /** Only for a node without children. */
  text?: string | undefined;
}

export type Message<Of extends Match> = string | ((match: Of) => string);

/** One thing to look for. */
export interface Search<Of extends Match> {
  /** The selector or pattern, as the user wrote it. */
  label: string;
  rule?: string | undefined;
  message?: Message<Of> | undefined;
}

export interface MatchOptions<Fix> {
  searches: Search<never>[];
  minimum?: number;
  fix?: string | Fix;
}

/** A test whose issues are pieces of code that match. */
export class MatchTest<Fix> extends FileTest<MatchOptions<Fix>> {
  /** Turns the test round: a file with fewer matches than this is the issue. */
  required(minimum = 1): this {
    if (!Number.isInteger(minimum) || minimum < 1) {
      throw invalidTest(
        `.required() was given ${describeValue(minimum)}.`,
        'Give it a whole number from 1 up.',
      );
    }
    return this.change({ minimum });
  }

  /**
   * What `betterer fix` puts in place of a match: a template in which `$NAME` stands for a capture, or a
   * function. A function that returns nothing leaves that match alone.
   */
  fix(fix: string | Fix): this {
    if (typeof fix !== 'string' && typeof fix !== 'function') {
      throw invalidTest(`.fix() was given ${describeValue(fix)}.`, 'Give it a template or a function.');
    }
    return this.change({ fix });
  }

  private change(changes: Partial<MatchOptions<Fix>>): this {
    const { searches, minimum, fix } = Object.assign(this.definition.options, changes);
    if (minimum && (fix !== undefined || searches.some(({ message }) => typeof message === 'function'))) {
      throw invalidTest(
        'A .required() test reports what is missing, so it has no match to fix or to make a message from.',
        'Give it a plain message, and no .fix().',
      );
    }
    return this;
  }
}

export function checkMessage<Of extends Match>(message: unknown): Message<Of> | undefined {
  if (['string', 'function', 'undefined'].includes(typeof message)) return message as Message<Of> | undefined;
  throw invalidTest(`${describeValue(message)} is not a message.`, 'Give text, or a function of the match.');
}

interface Reporting<Of extends Match> {
  defaultMessage: string;
  minimum: number | undefined;
  hasFix: boolean;
  /** Leave it out when no fixes are wanted. */
  fix: string | ((match: Of) => unknown) | undefined;
}

/** The issues that one search's matches in one file amount to. */
export function toFindings<Of extends Match>(
  source: SourceFile,
  matches: Of[],
  { label, rule, message }: Search<Of>,
  { defaultMessage, minimum, hasFix, fix }: Reporting<Of>,
): Finding[] {
  const { path } = source;
  if (minimum) {
    const text = typeof message === 'string' ? message : `Too few matches of ${label}`;
    return matches.length < minimum ? [{ path, rule, message: text, start: 0, end: 0 }] : [];
  }
  return matches.map((match) => {
    const { start, end } = match;
    const text = typeof message === 'function' ? ask('message', message, match, source) : message;
    const finding: Finding = {
      path,
      rule,
      message: text ?? defaultMessage,
      start,
      end,
      ...(hasFix && { hasFix }),
    };
    if (fix === undefined) return finding;
    const replacement = ask('fix', typeof fix === 'string' ? () => fill(fix, match) : fix, match, source);
    if (replacement === undefined) return finding;
    return { ...finding, fix: { start, end, text: withLineEndsOf(source, start, replacement) } };
  });
}

/** A capture's name, as patterns and templates write it. */
export const PLACEHOLDER = /\${1,3}([A-Z][A-Z0-9_]*)\b/g;

function fill(template: string, { captures }: Match): string {
  return template.replace(PLACEHOLDER, (placeholder, name: string) => {
    const text = captures[name];
    if (text !== undefined) return text;
    throw new Error(
      `Nothing captures ${placeholder}. Captured: ${Object.keys(captures).join(', ') || 'none'}.`,
    );
  });
}

/** Calls the user's function, so that its faults name the code that it was given. */
function ask<Of extends Match>(
  role: 'message' | 'fix',
  answer: (match: Of) => unknown,
  match: Of,
  source: SourceFile,
): string | undefined {
  try {
    const text = answer(match);
    if (typeof text === 'string') return text;
    if (role === 'fix' && text == null) return undefined;
    throw new Error(`It returned ${describeValue(text)}, not text.`);
  } catch (cause) {
    const { line, column } = source.positionAt(match.start);
    throw new RatchetError(
      'CONFIG_INVALID',
      `The ${role} failed at ${source.path}:${line + 1}:${column + 1}.`,
      {
        cause,
        hint: `Correct the test's ${role} in the config.`,
      },
    );
  }
}

/** Goes by the match's own line, since a file may mix line ends. */
function withLineEndsOf(source: SourceFile, offset: number, text: string): string {
  const { line } = source.positionAt(offset);
  const boundary = source.lineStarts[line + 1] ?? source.lineStarts[line] ?? 0;
  const lineEnd = /\r\n$|[\r\n]$/.exec(source.text.slice(Math.max(boundary - 2, 0), boundary));
  return text.replace(/\r\n?|\n/g, lineEnd?.[0] ?? '\n');
}
