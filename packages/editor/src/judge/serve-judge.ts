import type { Readable } from 'node:stream';
import type { ConfigApi, Settings } from '@betterest/core';
import { toFailure } from '@betterest/kit';
import { UnsavedWatcher, type UnsavedListener } from '@betterest/workflows';
import { brokenReport, encodeMessage, readMessages } from '../messages.js';
import type { Answer, Fix, Question } from '../messages.js';
import { describeFailure, toReport } from './to-report.js';

/**
 * Judges unsaved text for one config, until the input ends. It is a process apart from the server's, so that
 * nothing that a config prints, throws or never returns from can harm the editor's connection.
 */
export async function serveJudge(
  settings: Settings,
  api: ConfigApi,
  input: Readable,
  write: (text: string) => void,
): Promise<void> {
  const answer = (message: Answer): void => write(encodeMessage(message));
  const open = new Map<string, number>();
  let watcher: UnsavedWatcher | undefined;
  let renew = (): void => undefined;

  const report = (): void => {
    if (!watcher?.state) return;
    const whole = toReport(watcher.state, open, watcher.mirror);
    // Their places are in the text on disk, which the editor does not show.
    const issues = whole.issues.filter(({ path }) => !watcher?.isStale(path));
    answer({ kind: 'report', report: { ...whole, issues } });
  };
  const listener: UnsavedListener = {
    onState: report,
    onError(error) {
      const message = describeFailure(toFailure(error));
      answer({ kind: 'report', report: brokenReport(watcher?.mirror.toReal(message) ?? message) });
    },
    onInstall: () => renew(),
  };
  const respond = async (question: Question): Promise<void> => {
    if (question.kind === 'fixes')
      return answer({ kind: 'fixes', id: question.id, fixes: await fixesIn(watcher, question.path) });
    if (question.shown === null) open.delete(question.path);
    else open.set(question.path, question.version);
    if (watcher && !watcher.edit(question.path, question.shown)) report();
  };

  let isOver = false;
  const over = readMessages<Question>(
    input,
    (question) => void respond(question).catch(listener.onError),
  ).then(() => void (isOver = true));
  while (!isOver) {
    await UnsavedWatcher.use(settings, api, listener, async (started) => {
      watcher = started;
      open.clear();
      answer({ kind: 'ready' });
      await Promise.race([over, new Promise<void>((resolve) => (renew = resolve))]);
      watcher = undefined;
    });
  }
}

async function fixesIn(watcher: UnsavedWatcher | undefined, path: string): Promise<Fix[]> {
  return [...((await watcher?.fixesIn(path)) ?? [])].flatMap(([test, issues]) =>
    issues.flatMap(({ rule, line, column, fix }) => (fix ? [{ test, rule, line, column, edit: fix }] : [])),
  );
}
