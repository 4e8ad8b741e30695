import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bin, cleanEnv, createProject } from './support/project.js';

const ALL = ['claude', 'codex', 'copilot', 'cursor', 'gemini'].flatMap((name) => ['--agent', name]);
const CLAUDE = (more) =>
  `{\r\n\t"permissions": { "allow": [] },\r\n\t"hooks": {\r\n\t\t"Stop": [\r\n\t\t\t{ "hooks": [{ "type": "command", "command": "say done" }] }${more}`;

test('adds a hook that each assistant can run, keeps what is there, and then changes nothing', async () => {
  const project = createProject(
    {
      '.claude/settings.json': CLAUDE('\r\n\t\t]\r\n\t}\r\n}'),
      '.cursor/hooks.json': { hooks: { afterFileEdit: [{ command: 'format' }] } },
      '.gemini/settings.json': '{\n  // Ours\n  "theme": "dark"\n}\n',
      '.gitignore': 'node_modules\n',
      'my app/AGENTS.md': '# Rules\n\nBe brief.',
      'my app/src/a.js': 'a();\n',
    },
    { git: true },
  );
  mkdirSync(project.path('node_modules/.bin'), { recursive: true });
  symlinkSync(bin, project.path('node_modules/.bin/betterer'));
  const init = (...flags) => project.run('init', ...ALL, ...flags, { cwd: 'my app' });
  const changed = () => project.git('status', '--porcelain');
  project.commit();

  expect([(await init('--dry-run')).stdout, changed()]).toEqual([
    expect.stringContaining('Would edit AGENTS.md'),
    '',
  ]);
  await init();
  project.commit();
  expect([(await init()).code, changed()]).toEqual([0, '']);

  expect(project.read('my app/AGENTS.md')).toMatch(/^# Rules\n\nBe brief.\n\n## The ratchet\n/);
  expect(project.read('my app/AGENTS.md')).toContain('`../node_modules/.bin/betterer next --json`');
  expect(project.read('.claude/settings.json').startsWith(CLAUDE(',\r\n\t\t\t{\r\n'))).toBe(true);
  const read = (name) => JSON.parse(project.read(name).replace('// Ours', ''));
  const command = "(cd './my app' && ../node_modules/.bin/betterer hook)";
  const orSaySo = expect.stringContaining(`${command} || echo`);
  expect(read('.cursor/hooks.json')).toEqual({
    version: 1,
    hooks: { afterFileEdit: [{ command: 'format' }], stop: [{ command, timeout: 600 }] },
  });
  expect(read('.gemini/settings.json')).toEqual({
    theme: 'dark',
    hooks: { AfterAgent: [{ hooks: [{ type: 'command', command: orSaySo, timeout: 600_000 }] }] },
  });
  expect(read('.github/hooks/betterer.json')).toEqual({
    version: 1,
    hooks: {
      agentStop: [
        { type: 'command', command, bash: orSaySo, powershell: command, cwd: '.', timeoutSec: 600 },
      ],
    },
  });

  project.write({ 'my app/src/a.js': '// HACK\n' });
  const stop = (name, start) => {
    const INPUT = JSON.stringify({
      hook_event_name: 'Stop',
      session_id: start + name,
      stop_hook_active: false,
    });
    // The shell feeds it, since a hook that cannot start ends without reading its input.
    const script = `printf %s "$INPUT" | (${read(`${start}/${name}`).hooks.Stop.at(-1).hooks[0].command})`;
    const env = { ...cleanEnv, INPUT, CLAUDE_PROJECT_DIR: project.path(start) };
    return JSON.parse(
      execFileSync('sh', ['-c', script], { cwd: project.path('my app/src'), env, stdio: 'pipe' }),
    );
  };
  const block = { decision: 'block', reason: expect.stringContaining('src/a.js:1') };
  expect(stop('.claude/settings.json', '.')).toEqual(block);
  expect(stop('.claude/settings.json', 'my app')).toEqual(block);
  expect(stop('.codex/hooks.json', '.')).toEqual(block);

  project.write({ node_modules: null });
  expect(stop('.claude/settings.json', '.').systemMessage).toContain('Install the dependencies');
});

test.each([
  { name: 'clippy', settings: '{}', error: 'It takes claude, codex' },
  { name: 'claude', settings: '{ "hooks": ', error: 'not a valid JSON object' },
  { name: 'claude', settings: '{ "hooks": { "Stop": "x" } }', error: 'does not hold a list' },
])('changes nothing for $name with $settings', async ({ name, settings, error }) => {
  const project = createProject({ '.claude/settings.json': settings, 'a.js': '' });
  expect(await project.run('init', '--agent', name)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(error),
  });
  expect([
    project.read('.claude/settings.json'),
    project.exists('AGENTS.md'),
    project.exists('.betterer.ts'),
  ]).toEqual([settings, false, false]);
});
