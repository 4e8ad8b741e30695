import { dirname, extname } from 'node:path';
import { absolutePath } from '@betterest/kit';
import { isInstalled } from '../layout.js';
import type { Manifest } from '../manifest.js';
import { targetsIn } from './manifests.js';

export const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|woff2?|html|md|txt|wasm)$/;

/** The tsconfig's, with absolute paths, and the manifest that has the importer's `imports`. */
interface Aliases {
  paths?: Record<string, string[]> | undefined;
  baseUrl?: string | undefined;
  owner: Manifest | undefined;
}

/** The files of the project that an import which leads nowhere could mean. */
export function candidatesFor(
  importer: string,
  specifier: string,
  { paths, baseUrl, owner }: Aliases,
): string[] {
  const bases = /^\.\.?(\/|$)/.test(specifier)
    ? [absolutePath(dirname(importer), specifier)]
    : [
        ...mapped(specifier, paths, baseUrl),
        ...mapped(specifier, owner?.imports, owner?.folder),
        ...(baseUrl ? [absolutePath(baseUrl, specifier)] : []),
      ];
  const own = extname(importer).includes('j') ? '.js' : '.ts';
  return bases.filter((base) => !isInstalled(base)).flatMap((base) => withEndings(base, own));
}

function mapped(specifier: string, aliases: Record<string, unknown> = {}, folder = '/'): string[] {
  return Object.entries(aliases).flatMap(([alias, targets]) => {
    const [before = '', after] = alias.split('*');
    const fits =
      after === undefined ? specifier === alias : specifier.startsWith(before) && specifier.endsWith(after);
    const middle = specifier.slice(before.length, specifier.length - (after?.length ?? 0));
    return fits ? targetsIn(targets).map((it) => absolutePath(folder, it.split('*').join(middle))) : [];
  });
}

function withEndings(base: string, own: string): string[] {
  if (base.endsWith('.json') || ASSET.test(base)) return [base];
  const stem = base.replace(/\.[cm]?[jt]sx?$/, '');
  const files = [own, '.d.ts', '.js', '.tsx'].map((ending) => stem + ending);
  return [...files, stem === base ? `${base}/index${own}` : base];
}
