import { readdirSync, readFileSync } from 'node:fs';

/** The licence texts of the packages that these bundled files came from. */
export function licenceNotices(bundledFiles) {
  const folders = bundledFiles.map((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort().map(notice).join('\n\n');
}

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : '';
  return `== ${name} ${version} (${license})\n\n${text}`;
}
