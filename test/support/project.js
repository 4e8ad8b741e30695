import { execFileSync, spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const repository = join(import.meta.dirname, '../..');
export const bin = join(repository, 'dist/bin.cjs');
const quickCompilers = join(import.meta.dirname, 'quick-compilers.cjs');

/** The machine's CI, colour and git settings must not reach the product under test. */
export const cleanEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(CI$|GITHUB_|GIT_|npm_|NODE_(ENV|PATH)|VITEST|(NO|FORCE)_COLOR)/.test(name),
    ),
  ),
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

/**
 * A temporary project that is removed when the test ends.
 * `toolchain` names a folder in test/toolchains whose packages the project gets.
 */
export function createProject(files = {}, { toolchain, git = false, folder = 'project' } = {}) {
  const parent = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'betterest-')));
  onTestFinished(() => fs.rmSync(parent, { recursive: true, force: true, maxRetries: 3 }));
  const project = new Project(join(parent, folder));
  project.write(files);
  if (toolchain) project.link(toolchain);
  if (git) project.git('init', '--quiet', '--initial-branch=main');
  return project;
}

class Project {
  constructor(root) {
    this.root = root;
    fs.mkdirSync(root, { recursive: true });
  }

  path(name) {
    return join(this.root, name);
  }

  /** Text and buffers are written as they are, other values as JSON; null deletes. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const path = this.path(name);
      fs.mkdirSync(dirname(path), { recursive: true });
      if (content === null) fs.rmSync(path, { recursive: true });
      else if (typeof content === 'string' || Buffer.isBuffer(content)) fs.writeFileSync(path, content);
      else fs.writeFileSync(path, `${JSON.stringify(content, null, 2)}\n`);
    }
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  exists(name) {
    return fs.existsSync(this.path(name));
  }

  get results() {
    return this.read('.betterer.results');
  }

  link(toolchain) {
    const installed = join(repository, 'test/toolchains', toolchain, 'node_modules');
    fs.mkdirSync(this.path('node_modules'), { recursive: true });
    for (const name of fs.readdirSync(installed)) {
      const link = this.path(`node_modules/${name}`);
      if (name !== '.cache' && !fs.existsSync(link)) fs.symlinkSync(join(installed, name), link);
    }
  }

  git(...args) {
    return execFileSync('git', args, { cwd: this.root, env: cleanEnv, encoding: 'utf8', stdio: 'pipe' });
  }

  commit(message = 'change') {
    this.git('add', '--all');
    this.git('-c', 'maintenance.auto=false', 'commit', '--quiet', '--allow-empty', '--message', message);
  }

  /** Runs the built command to its end. A last argument may give `{ cwd, env }`. */
  run(...args) {
    return this.start(...args).ended;
  }

  /** Starts the built command. `waitFor` resolves with the output since the last match. */
  start(...args) {
    const { cwd = '.', env } = typeof args.at(-1) === 'object' ? args.pop() : {};
    const child = spawn(process.execPath, ['--require', quickCompilers, bin, ...args], {
      cwd: this.path(cwd),
      env: { ...cleanEnv, ...env },
    });
    const followed = follow(child);
    onTestFinished(() => (child.kill(), followed.ended));
    return followed;
  }
}

export function isAlive(pid) {
  // A process that has ended stays listed until its parent collects it.
  return /^[^Z]/.test(
    spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim(),
  );
}

function follow(child) {
  const seen = { stdout: '', stderr: '', output: '' };
  let consumed = 0;
  let check = () => {};
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
      seen.output += text;
      check();
    });
  }
  const ended = new Promise((resolve) =>
    child.on('close', (code, signal) => resolve({ code, signal, ...seen })),
  );
  const waitFor = (expected) =>
    new Promise((resolve, reject) => {
      check = () => {
        const fresh = seen.output.slice(consumed);
        if (!(typeof expected === 'string' ? fresh.includes(expected) : expected.test(fresh))) return;
        consumed = seen.output.length;
        check = () => {};
        resolve(fresh);
      };
      check();
      ended.then(() => reject(new Error(`It ended without printing ${expected}:\n${seen.output}`)));
    });
  return { child, ended, waitFor };
}
