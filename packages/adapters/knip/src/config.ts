import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'jsonc-parser';
import type { ParseError } from 'jsonc-parser';
import { invalidTest, RatchetError, readSource } from '@betterest/kit';

/** The flags that give knip its config, with `extra` merged shallowly over it in the scratch folder. */
export function configFlags(path: string | undefined, extra: object, scratch: string): string[] {
  if (path && !existsSync(path)) throw invalid(`The knip config ${path} does not exist.`);
  // knip reads the "knip" key of package.json by itself, and would take the whole file for a config.
  const configFile = path && basename(path) !== 'package.json' ? path : undefined;
  if (Object.keys(extra).length === 0) return configFile ? ['--config', configFile] : [];
  if (!path || !/\.jsonc?$/.test(path))
    throw invalid('knip() can add to a config only if it is given a JSON file.');
  const merged = join(scratch, 'knip.json');
  const sourceOf = (_: string, value: unknown): unknown => (value instanceof RegExp ? value.source : value);
  writeFileSync(merged, JSON.stringify({ ...(configFile && readJson(configFile)), ...extra }, sourceOf));
  return ['--config', merged];
}

function readJson(path: string): object {
  const errors: ParseError[] = [];
  const source = readSource(path);
  const config: unknown = parse(source?.text ?? '', errors, { allowTrailingComma: true });
  if (errors.length === 0 && typeof config === 'object' && config) return config;
  const line = source?.positionAt(errors[0]?.offset ?? 0).line ?? 0;
  throw invalid(`The knip config ${path}:${String(line + 1)} is not a JSON object.`);
}

function invalid(message: string): RatchetError {
  return invalidTest(
    message,
    "Give a valid config, relative to the test's config file, like knip('./knip.json').",
  );
}
