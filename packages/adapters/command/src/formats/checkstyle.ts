import { SaxesParser } from 'saxes';
import { checkIssues, noAsides, type ParsedIssue } from './issue.js';

/** `<checkstyle><file name><error line column message source>` */
export function parseCheckstyle(output: string, asides = noAsides()): ParsedIssue[] {
  const issues: object[] = [];
  let isInside = false;
  let path: string | undefined;
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    if (!isInside && name !== 'checkstyle') throw new Error(`Expected <checkstyle>, not <${name}>.`);
    isInside = true;
    if (name === 'exception') throw new Error(`The tool failed on ${path ?? 'a file'}.`);
    if (name === 'file') asides.checked.push((path = attributes.name ?? ''));
    if (name !== 'error') return;
    const { line, column, message, source, severity } = attributes;
    if (severity === 'ignore')
      asides.leftOut.push({ path, text: message ?? '', reason: 'Its severity is "ignore".' });
    else issues.push({ path, message, rule: source, line: toNumber(line), column: toNumber(column) });
  });
  parser.on('closetag', ({ name }) => {
    if (name === 'file') path = undefined;
  });
  parser.write(output.trim()).close();
  return checkIssues(issues);
}

function toNumber(attribute: string | undefined): number | undefined {
  return attribute ? Number(attribute) : undefined;
}
