import { pathToFileURL } from 'node:url';
import { groupBy } from '@betterest/results';
import { MessageType, ShowMessageNotification, type Diagnostic } from 'vscode-languageserver';
import type { Connection } from 'vscode-languageserver';
import type { Counts, EditorIssue, Report } from '../messages.js';
import { faultDiagnostics, issueDiagnostics, recordedSeverity } from './diagnostics.js';
import type { Projects } from './projects.js';

/** The parameters of the `betterer/status` notification. */
interface Status extends Counts {
  isPending: boolean;
  faults: string[];
}

/** Sends the editor what has changed in the judges' reports. */
export class Publisher {
  private recorded = recordedSeverity(undefined);
  /** What the editor was last sent for each path. */
  private readonly shown = new Map<string, { uri: string; text: string }>();
  private faults: string[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly projects: Projects,
  ) {}

  configure(settings: { recordedIssues?: unknown } | null | undefined): void {
    if (settings?.recordedIssues !== undefined) this.recorded = recordedSeverity(settings.recordedIssues);
  }

  publish(): void {
    const reports = this.projects.judges.flatMap(({ report }) => report ?? []);
    const issues = groupBy(
      reports.flatMap((report) => report.issues),
      ({ path }) => path,
    );
    for (const path of new Set([...this.projects.documents.keys(), ...issues.keys(), ...this.shown.keys()]))
      this.publishFile(path, issues.get(path) ?? []);
    this.publishStatus(reports);
  }

  private publishFile(path: string, issues: EditorIssue[]): void {
    const document = this.projects.documents.get(path);
    const reports = document ? this.projects.judgesOf(path).map(({ report }) => report) : [];
    const faults = reports.flatMap((report) => faultDiagnostics(report, path));
    // Positions in an older text would be wrong. The editor moves the last ones along until the next report.
    const isOutdated = reports.some((report) => report && report.versions[path] !== document?.version);
    if (isOutdated && faults.length === 0) return;
    const current = isOutdated ? [] : issues.filter(({ isNew }) => isNew || document);
    const diagnostics = [...faults, ...issueDiagnostics(current, this.recorded)];
    this.send(path, diagnostics, document);
  }

  private send(path: string, diagnostics: Diagnostic[], document?: { uri: string; version: number }): void {
    const uri = document?.uri ?? this.shown.get(path)?.uri ?? pathToFileURL(path).href;
    const version = document?.version;
    const text = JSON.stringify([version, diagnostics]);
    if (this.shown.get(path)?.text === text) return;
    if (diagnostics.length > 0 || version !== undefined) this.shown.set(path, { uri, text });
    else if (!this.shown.delete(path)) return;
    void this.connection.sendDiagnostics({ uri, diagnostics, ...(version !== undefined && { version }) });
  }

  private publishStatus(reports: Report[]): void {
    const faults = reports.flatMap((report) => report.faults.flatMap((it) => (it.path ? [] : it.message)));
    for (const message of faults.filter((fault) => !this.faults.includes(fault)))
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Error,
        message,
      });
    this.faults = faults;
    const total = (kind: keyof Counts): number => reports.reduce((sum, { counts }) => sum + counts[kind], 0);
    const isPending = this.projects.judges.some(({ report }) => !report || report.pending.length > 0);
    const status: Status = {
      new: total('new'),
      fixed: total('fixed'),
      remaining: total('remaining'),
      isPending,
      faults,
    };
    void this.connection.sendNotification('betterer/status', status);
  }
}
