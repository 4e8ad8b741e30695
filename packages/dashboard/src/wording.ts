import type { TestReport } from './model.js';

const MOST_DECIMALS = 20;
const EXACT = new Intl.NumberFormat('en-US', { maximumFractionDigits: MOST_DECIMALS });

/** Two decimals, or as many as it takes to stay on its side of a goal and not to pass for a whole number. */
export function formatNumber(value: number, goal = Math.round(value)): string {
  const sides = (it: number): string => [goal, Math.round(value)].map((mark) => Math.sign(it - mark)).join();
  let digits = Math.abs(value) < 1 && value !== 0 ? 1 - Math.floor(Math.log10(Math.abs(value))) : 2;
  while (digits <= MOST_DECIMALS && sides(Number(value.toFixed(digits))) !== sides(value)) digits++;
  if (digits > MOST_DECIMALS) return String(value);
  return EXACT.format(Number(value.toFixed(digits)) || 0);
}

export function plural(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatDate(time: number): string {
  return new Date(time).toISOString().replace(/T.*/, '');
}

export function formatValue(value: unknown, goal?: number): string {
  return typeof value === 'number' ? formatNumber(value, goal) : shorten(JSON.stringify(value), 40);
}

export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

export function issuesInFiles(issues: number, files: number): string {
  return `${plural(issues, 'issue')} in ${plural(files, 'file')}`;
}

/** "-30 (-25%) since 2030-01-31". Empty without history. */
export function describeTrend({ points }: TestReport): string {
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last || first === last) return '';
  const change = last.value - first.value;
  if (change === 0) return `no change since ${formatDate(first.time)}`;
  const exact = Math.abs((change * 100) / first.value);
  // "-100%" would say that nothing is left.
  const percent = Math.sign(change) * Math.min(Math.round(exact), exact < 100 ? 99 : Infinity);
  const share = percent !== 0 && Number.isFinite(percent) ? ` (${signed(percent)}%)` : '';
  return `${signed(change)}${share} since ${formatDate(first.time)}`;
}

/** "goal 0 by 2030-12-31". Empty with neither. */
export function describeTarget({ goal, deadline }: TestReport): string {
  const by = deadline === undefined ? '' : ` by ${formatDate(deadline)}`;
  if (goal === undefined) return by && `due${by}`;
  return `goal ${formatNumber(goal, goal)}${by}`;
}

/** "-4 a week, needs -6, arrives 2031-03-01", as far as those are known. */
export function describePace({ pace: { perWeek, neededPerWeek, arrival } }: TestReport): string {
  const weekly = (change: number): string =>
    signed(Math.abs(change) < 100 ? Number(change.toPrecision(2)) : Math.round(change));
  return [
    perWeek !== undefined && `${weekly(perWeek)} a week`,
    neededPerWeek !== undefined && `needs ${weekly(neededPerWeek)} a week`,
    arrival !== undefined && `arrives ${formatDate(arrival)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function signed(change: number): string {
  // Subtraction leaves noise in the last digits.
  return `${change > 0 ? '+' : ''}${formatNumber(Number(change.toPrecision(12)))}`;
}
