import { abandon, FAULTS_VARIABLE, startReporting, tell, type Faults } from '@betterest/core';
import { errorCode } from '@betterest/kit';
import { printError } from '@betterest/reporters';
import { main } from '../main.js';

const ORPHAN_CHECK_MS = 1000;

void runSupervised();

/** The life of the process that the supervisor starts. */
async function runSupervised(): Promise<never> {
  const faults = process.env[FAULTS_VARIABLE];
  if (faults) startReporting(0, JSON.parse(faults) as Faults);
  Reflect.deleteProperty(process.env, FAULTS_VARIABLE);

  const exit = process.exit.bind(process);
  const writers = [process.stdout, process.stderr].map((stream) => stream.write.bind(stream));
  const supervisor = process.ppid;
  setInterval(() => process.ppid === supervisor || abandon(), ORPHAN_CHECK_MS).unref();
  // `betterer | head` closes our output early, which changes no verdict.
  process.stdout.on('error', (error) => errorCode(error) === 'EPIPE' || printError(error));
  // There is nowhere left to report this, and trying would raise it again.
  process.stderr.on('error', () => undefined);

  const crashed = new Promise<number>((resolve) => {
    process.on('uncaughtException', (error) => {
      // A test that is running has its own listener, and takes the blame.
      if (process.listenerCount('uncaughtException') > 1) return;
      printError(error);
      resolve(2);
    });
  });
  const exitCode = await Promise.race([main(process.argv.slice(2), process.cwd()), crashed]);

  // Handles that a config left open must not keep us alive, but output to a pipe must not be cut short.
  await Promise.all(writers.map((write) => new Promise((resolve) => write('', resolve))));
  tell({ exit: exitCode });
  return exit(exitCode);
}
