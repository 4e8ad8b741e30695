import { posix } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';
import { need } from './scene.js';
import * as syntax from './syntax.js';

const { declarationAt, insertBefore, nodesOf, splice, statementsAt, statementsOf, variablesOf } = syntax;

/** Changes that add no issue. Each is aimed at the scene's issue, so that none passes by missing it. */
export const REFACTORS = {
  'lines added': async (scene) => {
    await addLine(scene, 'start');
    await addLine(scene, 'end');
  },
  'comments added': (scene) => {
    const comment = (text, target) =>
      insertBefore(text, target, { code: `// On ${scene.word()}.`, indent: '' }).text;
    return edit(scene, statementsOf(scene.text).reduceRight(comment, scene.text));
  },
  CRLF: (scene) => edit(scene, scene.text.replaceAll('\n', '\r\n')),
  reformat,
  'code reordered': (scene) => {
    const tops = statementsOf(scene.text).filter(({ isTop }) => isTop);
    const { start, end } = need(declarationAt(scene.text, scene.issue.start));
    const others = tops.filter((it) => it.start < start || it.start >= end).map(({ code }) => code);
    const shuffled = [scene.text.slice(start, end), ...others].map((code) => [scene.random(), code]);
    return edit(
      scene,
      shuffled
        .sort(([a], [b]) => a - b)
        .map(([, code]) => code)
        .join(''),
    );
  },
  'function moved to a new file': (scene) => {
    const { start, end, code } = need(declarationAt(scene.text, scene.issue.start));
    return scene.refactor({ [scene.path]: splice(scene.text, start, end), [newPath(scene)]: code });
  },
  'function moved to an existing file': (scene) => {
    const moved = need(declarationAt(scene.text, scene.issue.start));
    const path = scene.pickPath();
    const { text } = scene.files.get(path);
    const target = scene.pick(statementsOf(text).filter(({ isTop }) => isTop));
    return scene.refactor({
      [scene.path]: splice(scene.text, moved.start, moved.end),
      [path]: insertBefore(text, target, moved).text,
    });
  },
  'file renamed': renameFile,
  'file renamed, with edits': async (scene) => {
    await scene.pick([...SMALL_EDITS, reformat])(scene);
    await renameFile(scene);
  },
  'folder renamed, with edits': async (scene) => {
    await scene.pick(SMALL_EDITS)(scene);
    const folder = posix.dirname(scene.path);
    for (const [path, file] of [...scene.files].filter(([path]) => path.startsWith(`${folder}/`))) {
      scene.set(path, null);
      scene.set(`${folder}-moved${path.slice(folder.length)}`, { ...file });
    }
  },
  'flagged variable renamed': (scene) => {
    const { start, end } = scene.issue;
    return rename(scene, [
      scene.pick(variablesOf(scene.text).filter((it) => it.end > start && it.end <= end)).text,
    ]);
  },
  'neighbours renamed': (scene) => rename(scene, [neighbour(scene), neighbour(scene), neighbour(scene)]),
  'edit inside a flagged span': (scene) => {
    const { start, end } = scene.issue;
    const isInside = (node) => node.getStart() >= start && node.end <= end;
    const inner = statementsOf(scene.text).filter(({ node }) => node.getStart() > start && isInside(node));
    if (inner.length > 0)
      return edit(scene, insertBefore(scene.text, scene.pick(inner), newLine(scene)).text);
    const operands = nodesOf(scene.text).filter(
      (it) => ts.isIdentifier(it) && it.parent.expression === it && isInside(it),
    );
    const at = scene.pick(operands).end;
    return edit(scene, splice(scene.text, at, at, `.the${scene.word()}`));
  },
  'messages reworded': (scene) => {
    for (const [path, { text, findings }] of [...scene.files].filter(([, it]) => it.findings.length > 0))
      scene.set(path, {
        text,
        findings: findings.map((it) => ({ ...it, message: `Avoid this (${it.message.length}).` })),
      });
  },
};

/** Edits next to an issue. Recorded one by one, they leave its row with stale surroundings. */
export const SMALL_EDITS = [
  (scene) => addLine(scene, 'start'),
  (scene) => addLine(scene, 'end'),
  (scene) => rename(scene, [neighbour(scene)]),
  (scene) => rename(scene, [need(declarationAt(scene.text, scene.issue.start)).name]),
];

export const newPath = (scene) => `${posix.dirname(scene.path)}/new${scene.word()}.ts`;
const newLine = (scene) => ({ code: `trace${scene.word()}(step${scene.word()});`, indent: '' });
const edit = (scene, text) => scene.refactor({ [scene.path]: text });
const rename = (scene, names) => edit(scene, syntax.renameVariables(scene.text, names, scene.word()));

function addLine(scene, side) {
  const statement = need(statementsAt(scene.text, scene.issue.start).at(-1));
  return edit(scene, insertBefore(scene.text, { ...statement, start: statement[side] }, newLine(scene)).text);
}

/** One of the eight variables nearest to the issue. */
function neighbour(scene) {
  const distance = ({ end }) => Math.abs(end - scene.issue.start);
  return scene.pick(
    variablesOf(scene.text)
      .sort((a, b) => distance(a) - distance(b))
      .slice(0, 8),
  ).text;
}

async function renameFile(scene) {
  const path = newPath(scene);
  await scene.refactor({ [scene.path]: null, [path]: scene.text });
  scene.path = path;
}

async function reformat(scene) {
  const options = {
    parser: 'typescript',
    printWidth: scene.pick([50, 80, 100, 160]),
    singleQuote: scene.random() < 0.5,
    semi: scene.random() < 0.5,
    useTabs: scene.random() < 0.5,
    trailingComma: scene.pick(['all', 'none']),
    arrowParens: scene.pick(['always', 'avoid']),
  };
  await edit(scene, await format(scene.text, options));
}
