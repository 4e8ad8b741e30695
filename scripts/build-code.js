import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { licenceNotices } from './licence-notices.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
mkdirSync('dist', { recursive: true });

// CommonJS, because one copy then serves `import`, `require`, the command and its threads.
const { metafile } = await build({
  entryPoints: { betterest: 'packages/cli/src/bundle.ts', bin: 'packages/cli/src/bin.ts' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'cjs',
  mainFields: ['module', 'main'],
  external: Object.keys(manifest.dependencies),
  define: { BETTEREST_VERSION: JSON.stringify(manifest.version), 'import.meta.filename': '__filename' },
  metafile: true,
  logLevel: 'warning',
});

// The report's script and style stay out of the bundle, so that no other command pays for them.
const page = await build({
  entryPoints: ['main.ts', 'page.css'].map((name) => ({
    in: `packages/report/src/page/${name}`,
    out: 'report-page',
  })),
  outdir: 'dist',
  bundle: true,
  minify: true,
  target: 'es2023',
  banner: { js: `/*\n${licenceNotices(['node_modules/uplot'])}\n*/` },
  metafile: true,
  logLevel: 'warning',
});

const names = Object.keys(createRequire(import.meta.url)(resolve('dist/betterest.cjs')).api);
const entries = {
  'index.cjs': `module.exports = require('./betterest.cjs').api;`,
  'index.mjs': `import api from './index.cjs';\nexport const { ${names.join(', ')} } = api;`,
  'main.cjs': `require('./betterest.cjs').startCommand();`,
  'worker.cjs': `require('./betterest.cjs').startWorker();`,
  'THIRD-PARTY-LICENSES.txt': licenceNotices(Object.keys({ ...metafile.inputs, ...page.metafile.inputs })),
};
for (const [name, text] of Object.entries(entries)) writeFileSync(`dist/${name}`, `${text}\n`);
