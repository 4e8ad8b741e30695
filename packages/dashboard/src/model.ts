/** Where the debt is and where it is going, as JSON data. Times are milliseconds since 1970. */
export interface Report {
  project: string;
  time: number;
  tests: TestReport[];
  /** Sorted by path. */
  issues: Debt[];
  /** What branches have hidden from a test, with a reason. Sorted by test and path. */
  hidden: Hiding[];
  /** Whether the issues come from a run, and so have lines and code. */
  isMeasured: boolean;
  /** Best first. Only a run gives them. */
  tasks: Task[];
  /** Each file's address in the commit, and what stands between that and a line's number. */
  links: { files: [path: string, address: string][]; anchor: string };
  /** Whether a CODEOWNERS file was found. */
  hasOwners: boolean;
  /** What is missing from the report, and why. */
  notes: string[];
}

export interface TestReport extends Target {
  name: string;
  kind: 'issues' | 'value';
  /** The count of issues, or the recorded value. */
  value: unknown;
  /** Why a value was last allowed to get worse. */
  reason?: string | undefined;
  /** Oldest first, ending with the present. Empty when the value is not a number. */
  points: Point[];
  /** What came and went between the points, from which any part of the issues gets its own history. */
  changes: Change[];
  pace: Pace;
}

export interface Change extends Debt {
  /** The index of the first point that shows it. */
  point: number;
  /** Negative for issues that went. */
  count: number;
}

/** What the config asks of a test. */
export interface Target {
  /** Absent when there is none, or it is not a number. */
  goal?: number;
  goalMet: boolean;
  /** The last moment that is in time. */
  deadline?: number | undefined;
  /** Absent when that cannot be told. */
  better?: 'lower' | 'higher' | undefined;
}

export interface Point {
  time: number;
  value: number;
}

export interface Pace {
  /** Absent where the goal and deadline allow no judgement. */
  state?: 'goal met' | 'on track' | 'behind' | 'overdue' | 'stalled' | 'getting worse' | undefined;
  /** The recent change in a week. Absent with less than a day of history. */
  perWeek?: number | undefined;
  /** The change in a week that would meet the goal on the deadline. */
  neededPerWeek?: number | undefined;
  /** When the recent pace would meet the goal. */
  arrival?: number | undefined;
}

/** An issue, as recorded or as measured. */
export interface Debt {
  test: string;
  /** Relative to the results file. */
  path: string;
  /** 1-based. Only a run or a V2 file gives them. */
  line?: number | undefined;
  column?: number | undefined;
  code?: Excerpt | undefined;
  /** The test's name where the tool has no rules. */
  rule: string;
  message: string;
  reason?: string | undefined;
  owners: string[];
  /** The record does not have it. */
  isNew?: boolean | undefined;
  /** The ids of the tasks that should clear it. */
  tasks?: string[] | undefined;
}

/** The line above, the issue's own line in three parts, and the line below. Null is past the file's edge. */
export type Excerpt = [
  above: string | null,
  start: string,
  flagged: string,
  end: string,
  below: string | null,
];

/** A task of `betterer next`. */
export interface Task extends Pick<Debt, 'test' | 'path' | 'line'> {
  id: string;
  kind: string;
  message: string;
  isEstimate: boolean;
}

export interface Hiding {
  test: string;
  /** Relative to the results file. There are none for a value, or a test that could not be run. */
  files: { path: string; count: number; owners: string[] }[];
  count: number;
  /** The change that hid it. */
  cause: string;
  reason: string;
}
