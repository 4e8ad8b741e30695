import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { bin, commitAll, install } from '../support/sandbox.js';

const PACKAGES = [
  ...['cli', 'regexp', 'eslint', 'typescript'].map((name) => `@betterer/${name}@5.4.0`),
  ...['typescript@5.9.3', 'eslint@8.57.1', '@typescript-eslint/parser@7.18.0', 'rxjs@7.8.2'],
];

// We write a shorter header in a new file, and V2 only where it already exists.
const HEADER = [
  '// BETTERER RESULTS V2.',
  '// ',
  '// If this file contains merge conflicts, use `betterer merge` to automatically resolve them:',
  '// https://phenomnomnominal.github.io/betterer/docs/results-file/#merge',
  '//\n',
].join('\n');

/** A repository with rxjs's sources, in which either product can run. */
export class Checkout {
  static create(folder) {
    install(folder, PACKAGES);
    const checkout = new Checkout(folder);
    fs.rmSync(checkout.root, { recursive: true, force: true });
    fs.cpSync(join(folder, 'node_modules/rxjs/src/internal'), checkout.path('src'), { recursive: true });
    fs.cpSync(join(import.meta.dirname, 'config.cjs'), checkout.path('.betterer.js'));
    const compilerOptions = {
      target: 'es2020',
      moduleResolution: 'node',
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: [],
    };
    checkout.write('tsconfig.json', JSON.stringify({ compilerOptions, include: ['src'] }));
    checkout.write('.eslintrc.json', JSON.stringify({ root: true, parser: '@typescript-eslint/parser' }));
    checkout.record = HEADER;
    // Betterer needs a commit.
    commitAll(checkout.root);
    return checkout;
  }

  constructor(folder) {
    this.root = join(folder, 'rxjs');
    this.programs = {
      betterer: join(folder, 'node_modules/.bin/betterer'),
      betterest: bin,
    };
  }

  get record() {
    return this.read('.betterer.results');
  }

  set record(text) {
    this.write('.betterer.results', text);
  }

  run(product, ...args) {
    this.git('add', '--all');
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [this.programs[product], ...args, '--workers', 'false'],
      {
        cwd: this.root,
        env: { ...process.env, CI: 'false' },
        encoding: 'utf8',
        maxBuffer: Infinity,
      },
    );
    return { command: [product, ...args].join(' '), status, output: stdout + stderr, record: this.record };
  }

  path(name) {
    return join(this.root, name);
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  write(name, text) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), text);
  }

  change(name, edit) {
    const text = this.read(name);
    if (edit(text) === text) throw new Error(`The edit changes nothing in ${name}.`);
    this.write(name, edit(text));
  }

  git(...args) {
    execFileSync('git', ['-c', 'core.autocrlf=false', ...args], { cwd: this.root, stdio: 'pipe' });
  }
}
