import type { DiskView } from '../files/disk-view.js';
import type { MirrorPaths } from '../files/mirror-paths.js';
import type { Position, SourceFile } from '../files/source-file.js';
import type { Explanation, FindCauses, IssuePlace } from './causes.js';
import type { Evidence } from './evidence.js';
import type { FindEscapes } from './escapes.js';
import type { Fixing } from './fixes.js';
import type { Graduating } from './graduation.js';

/** Turns one tool's findings into issues. All paths are absolute, with forward slashes. */
export interface Adapter<Options = unknown> extends Traits, Fixing<Options>, Graduating<Options> {
  name: string;
  /**
   * `file`: the files may be measured in any batches, in any process, and only those that changed.
   * `project`: one call gets all the files.
   */
  scope: 'file' | 'project';
  /** The file endings that the tool can read. Other files never reach it. */
  extensions?: readonly string[];
  /** More endings that it can read, but gets only when `include` spells them out, as `*.{ts,vue}` does. */
  extensionsOnRequest?: readonly string[];
  /** Rough figures that decide whether another process pays. Without them, the main process measures. */
  cost?: { startUpMs: number; msPerMegabyte: number; memoryMegabytes: number };
  /** With scope `project`: it can answer a `Task.glance` sooner than the whole project. */
  glances?: boolean;
  /** `found`: also record findings in files that `include` does not name or that git ignores. */
  records?: 'included' | 'found';
  /** Its issues are the files themselves, so one that takes another ending is fixed, and having none is the goal. */
  countsFiles?: boolean;
  /** Rules that the tool reports for one and the same problem share a family, and pair with each other. */
  ruleFamily?(rule: string): string;
  /**
   * Finds the comments that silence the tool, so that the guard can measure without a branch's new ones. Without
   * it, a tool that names no `configs` is taken to obey the comments of all well-known tools.
   */
  suppressions?: FindSuppressions;
  /** For a type checker: what `.forbidSilencing()` takes out before it measures again. */
  escapes?: FindEscapes;
  /** Rules that report a name which the tool does not know. A change of set-up can make such an issue untrue. */
  unknownNameRules?: RegExp;
  /**
   * Gets all the tests that use this adapter at once, so that they can share work, and answers in their
   * order. An `Error` in the list fails that test alone; a throw fails them all.
   */
  measure(tasks: Task<Options>[], context: Context): Promise<(Measurement | Error)[]>;
  /** Says more of the issues that made a test worse, in their order. It changes what is shown, and no verdict. */
  explain?(
    issues: IssuePlace[],
    test: Pick<Task<Options>, 'root' | 'options'>,
    context: Context,
  ): Promise<(Explanation | undefined)[]>;
  /** For `betterer next`: which edits would each clear several issues. */
  causes?(...given: Parameters<FindCauses<Options>>): ReturnType<FindCauses<Options>>;
}

/** How an adapter may be called. The first three are on by default where it has a `cost`. */
export interface Traits {
  /** Its working directory is the one that its package's scripts have, and not that of the command. */
  runsInPackage?: boolean;
  /** With scope `file`: one run may call it several times, each with some of the files, as watch and shards do. */
  takesBatches?: boolean;
  /** `Measurement.configs` names all that steers its tool, so the guard need not go by file names. */
  namesAllConfigs?: boolean;
  /** In a run on some files it is not given the others just to see whether an issue has moved. */
  onlyNamedFiles?: boolean;
  /** Its tool writes no output, so a temporary copy may link to the user's ignored folders instead of copying them. */
  onlyReads?: boolean;
  /** It sets `hasFix` wherever it could give a `fix`, so `betterer fix` need not measure other files again. */
  marksFixes?: boolean;
}

export type FindSuppressions = (text: string) => Suppression[];

export interface Suppression {
  /** Offsets, from the comment's first word to the end of its text. Changing the first character must disarm it. */
  start: number;
  end: number;
  /** As given in the tool's own syntax. */
  reason?: string | undefined;
  /** For the two ends of a range of lines in which the tool is turned off. */
  range?: 'opens' | 'closes' | undefined;
  /** The whole comment, if it configures the tool from anywhere in its file. Removing it can then hide issues too. */
  setting?: string | undefined;
}

export interface Task<Options = unknown> {
  name: string;
  options: Options;
  /**
   * The folder of the test's config file, or under `.perPackage()` that of one package. Tools and relative
   * paths resolve from here.
   */
  root: string;
  /** Set under `.perPackage()`. Then `files` and `selects` hold only what this package owns. */
  package?: { name: string; workspaceRoot: string } | undefined;
  /**
   * Answer for `files` alone, which were just saved. With scope `project` a call for the whole test follows; with
   * scope `file` the answer is final.
   */
  glance?: boolean;
  /**
   * Set when the last measurement left `memos`, and the set-up is as it was. A file that has not changed then keeps
   * its findings, unless it is among the `covered`.
   */
  earlier?: Earlier;
  /** The files to measure, sorted. Without `include`, any file under the root that git does not ignore. */
  files: string[];
  hasInclude: boolean;
  /** The rules of each file's recorded issues. Given with scope `project` and no `cost`. Never cache what it changes. */
  recorded?: ReadonlyMap<string, string[]> | undefined;
  /** Whether `include` and `exclude` select this path. */
  selects(path: string): boolean;
}

export interface Earlier {
  /** The files and folders, of the task and of its `Inputs`, that were edited, added or removed since. */
  changed: ReadonlySet<string>;
  memos: ReadonlyMap<string, Memo>;
}

/** JSON data, with no absolute path in it. */
export type Memo = Readonly<Record<string, unknown>>;

export interface Measurement {
  findings: Finding[];
  /** The files that the tool really checked, when that is not all of the task's. Only these can have fixes. */
  covered?: string[] | undefined;
  /** How far the tool looked in these files. A file's entries add up. Without any, every rule is taken to have run. */
  evidence?: (Evidence & { paths: string[] })[] | undefined;
  /** Files that the tool gave up on. Their recorded issues stay, and the run gives the reason. */
  unfinished?: { path: string; reason: string }[] | undefined;
  /** What the tool reported that is not among the findings. `betterer explain` gives the reasons. */
  leftOut?: LeftOut[] | undefined;
  /** What else the findings depend on. Without it they are never cached. */
  inputs?: Inputs | undefined;
  /**
   * With scope `file`, and `crossFile` or `openEnded` inputs: what the adapter wants back about each path in
   * `Task.earlier`, to tell which files a change has reached. The entries are added to the path's earlier memo, unless
   * the path has changed.
   */
  memos?: Map<string, Memo>;
  /** With `Inputs.openEnded`: the unchanged files whose earlier findings stand. */
  kept?: string[];
  /** Why unchanged files were checked again, as whole sentences, each with its files. `betterer explain` shows it. */
  rechecked?: Map<string, string[]> | undefined;
  /** Earlier work was reused, so a message may list a type's members in another order than a whole check's. */
  isIncremental?: boolean | undefined;
  /** How the user could make later runs quicker. Unlike `notices`, it may differ between a cached run and a cold one. */
  advice?: string[] | undefined;
  /**
   * The files that configure the tool, read or looked for, and none of the code that it checks. The guard takes
   * them for the yardstick. By default it takes `inputs`, but for source files; without either, it goes by names.
   */
  configs?: string[] | undefined;
  /** One file can affect another's findings. Needed only without `inputs`, which say so themselves. */
  crossFile?: boolean;
  /** Why the tool does not apply to this `Task.package`, such as "It has no tsconfig.json." The run names it. */
  unchecked?: string;
  /** Things that the user should know, shown under the test's line. */
  notices?: string[];
}

export interface LeftOut {
  /** The finding's message, or the line of output. */
  text: string;
  /** A whole sentence. */
  reason: string;
  path?: string | undefined;
}

export interface Finding {
  path: string;
  /** Leave it out when the test itself is the rule. */
  rule?: string | undefined;
  /** As the tool words it. */
  message: string;
  /** An offset into `SourceFile.text`, or a position. An empty span at offset 0 means the whole file. */
  start: number | Position;
  /** Exclusive. Leave it out when the tool gives none. */
  end?: number | Position | undefined;
  /** The file could not be checked in full, so none of its recorded issues counts as fixed. */
  unparsable?: boolean;
  /** What identifies the issue, in place of its text. */
  identity?: string | undefined;
  /**
   * The issue is the whole file, or an import of a file or a package. It then pairs by that, through moves and
   * edits. Either all of a test's findings say this, or none.
   */
  about?: 'file' | { target: string; names: string[] } | undefined;
  /** What `.forbidGrowth()` holds, such as a complexity. Without it, the size is read from the message. */
  size?: number;
  /** The text that the span refers to, when it is not the file's. Empty when there is none. */
  source?: SourceFile;
  /** It would have a `fix` if one were asked for. `betterer next` counts these. */
  hasFix?: boolean;
  /** Replaces a range of `SourceFile.text`. Only looked at when `Context.fixing` is set. */
  fix?: { start: number; end: number; text: string };
}

/**
 * A cached finding is reused only while all of these are as they were. A path may name a file that does not
 * exist, whose appearance then counts as a change. The measured file's text, the test's options, the config
 * and the lock files always count.
 */
export interface Inputs {
  /** The tool's own code and configuration. When one changes, watch mode measures in a fresh process. */
  setup: string[];
  /** Set when one file can affect another's findings: the endings of the workspace's files that can, beyond `files`. */
  crossFile?: readonly string[] | 'all';
  /** Other files that were read or looked for. */
  files?: string[];
  /** Folders whose list of entries matters. */
  folders?: string[];
  /** Names of environment variables. */
  env?: string[];
  /**
   * The tool's config is a program, which may read any file or variable. After any change the adapter is then
   * called with `Task.earlier`, and answers with `kept`.
   */
  openEnded?: boolean;
}

export interface Context {
  /** Reads and decodes a file once a run. Null for a binary file. */
  read(path: string): SourceFile | null;
  /** The disk as this run sees it. `diskOf` gives one where a caller leaves it out. */
  disk?: DiskView;
  /** Set for a run in a temporary copy of the project. */
  mirror?: MirrorPaths | undefined;
  /** Says which file is being measured, for progress and to name it if the tool hangs. */
  progress(path: string): void;
  /** One value per key for the life of this process: across batches, and across runs in watch mode. */
  keep<T>(key: string, create: () => T, dispose?: (value: T) => unknown): T;
  /** Has a child process ended if the run is killed or times out. Call the result once it has exited. */
  adopt(pid: number): () => void;
  /** Whether this process will measure again after edits, so that keeping a tool warm pays. */
  watching: boolean;
  /** Whether a newer save has made this call useless. If so, throw, but leave what is kept fit for the next. */
  isStale?: () => boolean;
  /** Ends this call and has a new process repeat it, for a tool that cannot forget. Absent where none can be had. */
  restart?: () => never;
  /** Whether findings should carry their `fix`. */
  fixing: boolean;
  /** Whether the results file is Betterer's, so that a test must see what Betterer saw. */
  legacy: boolean;
  /** A folder for the tool's own incremental state. It may not exist yet. Null when the cache is off. */
  cacheFolder: string | null;
}
