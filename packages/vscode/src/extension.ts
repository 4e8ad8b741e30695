import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commands, window, workspace, type ExtensionContext, type Uri } from 'vscode';
import { LanguageClient, type Middleware } from 'vscode-languageclient/node';
import { StatusItem, type Status } from './status-item.js';

const MISSING =
  'This project has a Betterest config, but the betterest package is not installed. ' +
  "Install the project's dependencies, then restart the server.";
const RESTART = 'betterer.restart';

let client: LanguageClient | undefined;

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const status = new StatusItem();
  let queue = Promise.resolve();
  const restart = (): Promise<void> => (queue = queue.then(deactivate, deactivate).then(() => start(status)));
  subscriptions.push(
    status,
    commands.registerCommand(RESTART, restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('betterer.node') && restart()),
    workspace.onDidOpenTextDocument(
      ({ uri }) => uri.scheme === 'file' && !client && !workspace.workspaceFolders?.length && restart(),
    ),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  // A client that did not start refuses to stop.
  await running?.dispose().catch(() => undefined);
}

/** Starts the project's own server, which runs the project's config: so only where the person trusts it. */
async function start(status: StatusItem): Promise<void> {
  if (!workspace.isTrusted) return status.showProblem('Betterest runs only in a workspace that you trust.');
  const configs = await workspace.findFiles('**/.betterer.{ts,js,cjs,mjs,mts,cts,tsx}', '**/node_modules/**');
  const opened = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const files = workspace.textDocuments.flatMap(({ uri }) => (uri.scheme === 'file' ? uri : []));
  const folders = [...opened, ...(opened.length > 0 ? configs : files).map(folderOf)];
  const server = folders.map(findCommand).find((found) => found !== undefined);
  if (!server && configs.length === 0) return;
  if (!server) {
    status.showProblem(MISSING);
    void window
      .showWarningMessage(MISSING, 'Restart the server')
      .then((chosen) => chosen && commands.executeCommand(RESTART));
    return;
  }
  const settings = workspace.getConfiguration('betterer');
  const node = settings.get<string>('node') || 'node';
  client = new LanguageClient(
    'betterer',
    'Betterest',
    {
      command: node,
      args: [...server.args, 'lsp', '--stdio'],
      options: { cwd: server.cwd },
    },
    {
      documentSelector: [{ scheme: 'file' }],
      initializationOptions: { recordedIssues: settings.get('recordedIssues') },
      synchronize: { configurationSection: 'betterer' },
      middleware: { executeCommand },
    },
  );
  client.onNotification('betterer/status', (now: Status) => status.show(now));
  await client.start().catch((error: unknown) => {
    // The library rejects with a string when it cannot start the program.
    const cause = error instanceof Error ? error.message : String(error);
    status.showProblem(`The server did not start: ${cause}\nCheck the setting betterer.node.`);
  });
}

/** The protocol has no way to ask for text, so the reason is asked for here. */
const executeCommand: Required<Middleware>['executeCommand'] = async (command, args, next) => {
  if (command !== 'betterer.accept') return next(command, args);
  const chosenIn = window.activeTextEditor?.document;
  const reason = await window.showInputBox({
    title: 'Accept this issue',
    prompt: 'Why does it stay? The reason goes into .betterer.results.',
    validateInput: (text) => (text.trim() === '' ? 'Give a reason.' : undefined),
  });
  if (reason === undefined) return undefined;
  // The person may have turned to another tab since choosing the issue.
  await chosenIn?.save();
  return next(command, [...args, reason]);
};

function folderOf({ fsPath }: Uri): string {
  return dirname(fsPath);
}

/** Node's arguments for the `betterer` command that is installed at or above a folder. */
function findCommand(folder: string): { args: string[]; cwd: string } | undefined {
  const bin = join(folder, 'node_modules/betterest/dist/bin.cjs');
  if (existsSync(bin)) return { args: [bin], cwd: folder };
  return dirname(folder) === folder ? undefined : findCommand(dirname(folder));
}
