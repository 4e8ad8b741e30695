// Preloaded by the tests' processes. Hundreds of them load TypeScript or Babel for a few lines of code, and Node.js 20
// would spend much of that time compiling the compiler. Later versions have a compile cache, and other V8 flags.
const fs = require('node:fs');
const Module = require('node:module');
const { dirname, join } = require('node:path');

const COMPILER = /[/\\](typescript[/\\]lib[/\\](typescript|_tsc)\.js|jiti[/\\]dist[/\\]babel\.cjs)$/;
const folder = join(__dirname, '../../node_modules/.cache/compiled-compilers');
const { _compile } = Module.prototype;

if (process.versions.node.startsWith('20.'))
  Module.prototype._compile = function (source, path, ...rest) {
    if (!COMPILER.test(path)) return _compile.call(this, source, path, ...rest);
    const run = compile(source, path).runInThisContext();
    return run.call(this.exports, this.exports, Module.createRequire(path), this, path, dirname(path));
  };

function compile(source, filename) {
  const { setFlagsFromString } = require('node:v8');
  const { Script } = require('node:vm');
  // Only code that stays hot is optimised, since in a short run the optimiser costs more than it saves.
  setFlagsFromString('--interrupt-budget=3000000');

  const { ino, mtimeMs } = fs.statSync(filename);
  // V8 refuses code that was compiled under other flags, and workers have their own.
  const flags = process.execArgv.filter((flag) => /^--[\w-]+=\d+$/.test(flag)).join('');
  const saved = join(folder, `${process.version}-${ino}-${mtimeMs}${flags}`);
  if (fs.existsSync(saved))
    return new Script(Module.wrap(source), { filename, cachedData: fs.readFileSync(saved) });

  // Every function, and not only those that this process will call.
  setFlagsFromString('--no-lazy');
  const script = new Script(Module.wrap(source), { filename });
  setFlagsFromString('--lazy');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${saved}.${process.pid}`, script.createCachedData());
  fs.renameSync(`${saved}.${process.pid}`, saved);
  return script;
}
