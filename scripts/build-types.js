import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const workspaces = {
  name: 'workspaces',
  resolveId(id) {
    const name = /^@betterest\/(.+)/.exec(id)?.[1];
    return name ? resolve(`packages/${name}/src/index.ts`) : null;
  },
};

const bundle = await rollup({
  input: 'packages/api/src/public.ts',
  external: (id) => !/^(\.|\/|@betterest\/|\w:)/.test(id),
  plugins: [workspaces, dts({ compilerOptions: { preserveSymlinks: false } })],
});
await bundle.write({ file: 'dist/index.d.cts' });
writeFileSync('dist/index.d.mts', `export * from './index.cjs';\n`);
