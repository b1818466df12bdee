import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { build, scratchFolder, trislope } from '../support/cli.ts';

const readme = readFileSync('README.md', 'utf8');
const block = (text, language) => new RegExp(`\`\`\`${language}\n([^\`]*)\`\`\``).exec(text)[1];

test("the README's program runs against the built package", () => {
  build('node');
  const printed = execFileSync(process.execPath, ['--input-type=module'], {
    input: block(readme, 'js'),
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
  });
  const [time, largest] = printed.split(' ').map(Number);
  expect(time).toBe(Math.PI);
  expect(largest).toBeCloseTo(1, 3);
});

test.each(['README.md', 'docs/case-file.md'])('the case in %s runs', async (page) => {
  const text = block(readFileSync(page, 'utf8'), 'jsonc').replace('meshes/', `${process.cwd()}/meshes/`);
  const cwd = scratchFolder({ 'case.jsonc': text });
  const { stdout } = await trislope(['run', 'case.jsonc', '--json', '--no-output'], { cwd });
  expect(JSON.parse(stdout).fields.u.max).toBeGreaterThan(0.7);
});

test('every link in the manual leads somewhere, and the README lists every page', () => {
  const pages = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []));
  const anchors = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  for (const page of ['README.md', ...pages]) {
    const prose = readFileSync(page, 'utf8').replace(/```[\s\S]*?```|`.*?`/g, '');
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(target), `${page}: ${link}`).toBe(true);
      if (anchor) expect(anchors(target), `${page}: ${link}`).toContain(anchor);
    }
  }
  for (const page of pages) expect(readme).toContain(`(${page})`);
});
