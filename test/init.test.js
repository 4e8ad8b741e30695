import { describe, expect, test } from 'vitest';
import { createProject } from './support/project.js';

const HACKS = `import { regexp } from 'betterest';\nexport default { hacks: () => regexp(/HACK/).include('**/*.js') };\n`;

describe('the merge driver', () => {
  test.each([
    { folder: '.', config: '.betterer.ts', flags: [] },
    {
      folder: "it's 100%A [web]",
      config: 'my ratchet.ts',
      flags: ['-c', 'my ratchet.ts', '-r', 'debt/#a [1].results'],
    },
  ])('runs from git for $folder/$config', async ({ folder, config, flags }) => {
    const hacks = (...names) => ({ [`${folder}/a.js`]: names.map((name) => `${name}();\n\n\n\n`).join('') });
    const project = createProject(
      { [`${folder}/${config}`]: HACKS, ...hacks('/* HACK */ one', '/* HACK */ two') },
      { git: true },
    );
    const run = (...args) => project.run(...args, ...flags, { cwd: folder });
    const change = async (...names) => {
      project.write(hacks(...names));
      await run();
      project.commit();
    };
    expect(await run('init', '--automerge')).toMatchObject({ code: 0 });
    await change('/* HACK */ one', '/* HACK */ two');
    project.git('switch', '--create', 'other');
    await change('one', '/* HACK */ two');
    project.git('switch', 'main');
    await change('/* HACK */ one', 'two');

    project.git('merge', 'other');

    expect(await run('ci')).toMatchObject({ code: 0 });
    expect(project.read(`${folder}/${config}`)).toBe(HACKS);
    const settings = project.read('.git/config');
    await run('init', '--automerge');
    expect([project.git('status', '--porcelain'), project.read('.git/config')]).toEqual(['', settings]);
  });

  test('gives each ratchet of a repository its own driver', async () => {
    const project = createProject(
      { '.betterer.ts': HACKS, 'web/.betterer.ts': HACKS, '.gitattributes': '* text=auto\r\n*.png binary' },
      { git: true },
    );
    for (const cwd of ['.', 'web', '.', 'web']) {
      await project.run({ cwd });
      await project.run('init', '--automerge', { cwd });
    }
    expect(project.read('.gitattributes')).toBe(
      '* text=auto\r\n*.png binary\r\n.betterer.results merge=betterer\r\n',
    );
    expect(project.read('web/.gitattributes')).toBe('.betterer.results merge=betterer-2\n');
    expect(project.git('config', 'merge.betterer-2.driver')).toContain(
      '%B -c web/.betterer.ts -r web/.betterer.results',
    );
  });
});
