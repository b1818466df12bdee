// Rewrites the tables of docs/paper.md: Tables 1–12 of Buffard and Clain (2010), each beside ours.
//   npm run tables [-- BACKEND]
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'jsonc-parser';
import { createSimulation } from '../dist/node/index.js';

const at = (path) => new URL(`../${path}`, import.meta.url);
const { sizes, tables } = JSON.parse(readFileSync(at('test/data/buffard-clain.json'), 'utf8'));
const backend = process.argv[2] ?? 'simd';
const MARK = '<!-- Everything below is written by "npm run tables". -->';

const solved = new Map();

async function solve(name, generate, n, scheme) {
  const key = `${name} ${generate} ${n} ${scheme}`;
  if (!solved.has(key)) {
    console.error(key);
    const spec = { ...parse(readFileSync(at(`cases/${name}.jsonc`), 'utf8')), mesh: { generate, n }, scheme };
    const simulation = await createSimulation(spec, { backend });
    await simulation.advance();
    solved.set(key, (await simulation.summary()).fields.u);
    simulation.dispose();
  }
  return solved.get(key);
}

const exponential = (value) => value.toExponential(2);
const fixed = (value) => (Math.abs(value) < 0.005 ? 0 : value).toFixed(2);
const line = (cells) => `| ${cells.join(' | ')} |`;

function beside(ours, theirs) {
  if (theirs === null) return exponential(ours);
  const percent = Math.round(100 * (ours / theirs - 1));
  const gap = `${percent > 0 ? '+' : ''}${percent} %`;
  return `${exponential(ours)} (${Math.abs(ours / theirs - 1) > 0.04 ? `**${gap}**` : gap})`;
}

async function render({ number, case: name, mesh, norm, rows }) {
  const range = name === 'cylinder' ? ['our range, all n'] : [];
  const head = ['row', '', ...sizes.map((n) => `n = ${n}`), 'last order', ...range];
  const order = (errors) =>
    errors.at(-1) === null ? '–' : Math.log2(errors.at(-2) / errors.at(-1)).toFixed(2);
  const lines = [line(head), line(head.map(() => '---'))];
  for (const { label, scheme, errors } of rows) {
    const results = [];
    for (const n of sizes) results.push(await solve(name, mesh, n, scheme));
    const ours = results.map((result) => result[norm]);
    const [low, high] = [
      Math.min(...results.map(({ min }) => min)),
      Math.max(...results.map(({ max }) => max)),
    ];
    lines.push(
      line([
        label,
        'paper',
        ...errors.map((error) => (error === null ? '–' : exponential(error))),
        order(errors),
        ...range.map(() => ''),
      ]),
      line([
        `\`${scheme}\``,
        'ours',
        ...ours.map((error, i) => beside(error, errors[i])),
        order(ours),
        ...range.map(() => `${fixed(low)} to ${fixed(high)}`),
      ]),
    );
  }
  return `### Table ${number}: ${name}, ${mesh} mesh, ${norm === 'l1' ? 'L1' : 'L∞'} error\n\n${lines.join('\n')}\n`;
}

const rendered = [];
for (const table of tables) rendered.push(await render(table));
const [prose] = readFileSync(at('docs/paper.md'), 'utf8').split(MARK);
writeFileSync(at('docs/paper.md'), `${prose}${MARK}\n\n${rendered.join('\n')}`);
