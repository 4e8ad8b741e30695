import { describeValue, FileTest, invalidTest, LIMITS, SourceFile, tooManyIssues } from '@betterest/kit';
import type { Adapter, Finding } from '@betterest/kit';

interface RegExpOptions {
  pattern: RegExp;
  message: string;
}

/** Every match of the pattern is an issue. */
export function regexp(pattern: RegExp, message = 'RegExp match'): FileTest {
  if (!(pattern instanceof RegExp)) {
    throw invalidTest(
      `regexp() was given "${describeValue(pattern)}", not a RegExp.`,
      'Write it like regexp(/TODO/).',
    );
  }
  const flags = `${pattern.flags.replace(/[gy]/g, '')}g`;
  return new FileTest(adapter, { pattern: new RegExp(pattern.source, flags), message });
}

const adapter: Adapter<RegExpOptions> = {
  name: 'regexp',
  scope: 'file',
  onlyReads: true,
  cost: { startUpMs: 0, msPerMegabyte: 10, memoryMegabytes: 100 },
  async measure(tasks, context) {
    return tasks.map(({ files, options }) => {
      // A pattern can match at every character, so the limit is checked as we go.
      let room: number = LIMITS.issuesPerTest;
      const findings = files.flatMap((path) => {
        context.progress(path);
        const source = context.read(path);
        const found = source ? findMatches(source, options, room) : [];
        room -= found.length;
        return found;
      });
      return { findings, inputs: { setup: [] } };
    });
  },
};

function findMatches(source: SourceFile, { pattern, message }: RegExpOptions, room: number): Finding[] {
  // `\n` must match whatever line ends a checkout has, unless the pattern is about line ends.
  const normalise = source.text.includes('\r') && !/\\(r|x0d|u000d)/i.test(pattern.source);
  const scanned = normalise ? new SourceFile(source.path, source.text.replace(/\r\n?/g, '\n')) : source;
  const findings: Finding[] = [];
  for (const match of scanned.text.matchAll(pattern)) {
    const [start, end] = [scanned.positionAt(match.index), scanned.positionAt(match.index + match[0].length)];
    if (findings.push({ path: source.path, message, start, end }) > room) throw tooManyIssues();
  }
  return findings;
}
