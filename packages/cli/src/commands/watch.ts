import { configApi } from '@betterest/api';
import { Watcher } from '@betterest/workflows';
import { printError, WatchReporter } from '@betterest/reporters';
import type { Command } from '../command.js';
import { RUN_FLAGS, selectionFrom, settingsFrom } from '../flags.js';
import { readKeys } from '../keys.js';

import { reportingFrom } from '../reporting.js';

export const watch: Command = {
  name: 'watch',
  operands: '[globs]',
  summary: 'Run on every save. Improvements are recorded when you quit or press w',
  flags: { ...RUN_FLAGS, ignore: { short: 'i', value: 'GLOB', help: 'Do not run when these files change' } },
  async run(args) {
    const settings = settingsFrom(args);
    let view: WatchReporter | undefined;
    const { reporter } = await reportingFrom(
      args,
      settings,
      (output) => (view = new WatchReporter(output, settings.cwd, { showAll: args.has('show-all') })),
    );
    const request = {
      ...selectionFrom(args),
      ignores: args.values('ignore'),
      update: args.has('update') && !args.has('strict'),
    };
    const watcher = new Watcher(settings, configApi, request, {
      ...reporter,
      onChange: (paths) => view?.onChange(paths),
      onAnswer: (outcome, pending) => view?.onAnswer(outcome, pending),
      async onError(error) {
        if (!view) printError(error);
        await reporter.onError(error);
      },
    });
    view?.setFilters(request.filters ?? []);

    const quit = readKeys({
      r: () => void watcher.run(),
      w: () => void watcher.save(),
      f: {
        onTyping: (text) => view?.setPrompt(text === null ? null : `Filter: ${text}`),
        onEnter(text) {
          const filters = text === '' ? [] : [text];
          view?.setFilters(filters);
          watcher.configure({ filters });
          void watcher.run();
        },
      },
    });
    await watcher.start();
    void watcher.run();
    void watcher.warmUp();
    await quit;
    view?.leave();
    await watcher.stop();
    await reporter.onClose();
    return watcher.last?.summary.exitCode ?? 2;
  },
};
