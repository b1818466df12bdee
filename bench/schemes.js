// npm run bench:schemes
// Rewrites the table of docs/schemes.md: each scheme's error, bounds and cost on one irregular mesh.
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'jsonc-parser';
import { createSimulation } from '../dist/node/index.js';
import { inProject, jsonFrom, trislope } from './tools.js';

const command = trislope('list').filter((word) => word !== '--no-output');

async function solve(name, scheme, n) {
  const spec = parse(readFileSync(inProject(`cases/${name}.jsonc`), 'utf8'));
  const simulation = await createSimulation(
    { ...spec, scheme, mesh: { generate: 'delaunay', n } },
    { backend: 'simd', threads: 1 },
  );
  await simulation.advance();
  const { fields, seconds } = await simulation.summary();
  simulation.dispose();
  return { ...fields.u, seconds: seconds.solve };
}

const rows = [];
for (const { name, keepsBounds } of jsonFrom(command).schemes) {
  console.error(name);
  const [coarse, bump, cylinder] = [
    await solve('bump', name, 40),
    await solve('bump', name, 80),
    await solve('cylinder', name, 80),
  ];
  rows.push({ name, keepsBounds, coarse, bump, cylinder, seconds: Math.min(bump.seconds, cylinder.seconds) });
}

const unit = rows.find(({ name }) => name === 'bounded').seconds;
const lines = rows
  .sort((a, b) => a.bump.l1 - b.bump.l1)
  .map(({ name, keepsBounds, coarse, bump, cylinder, seconds }) => {
    const excess = Math.max(-cylinder.min, cylinder.max - 1);
    const cells = [
      `\`${name}\``,
      bump.l1.toExponential(1),
      Math.log2(coarse.l1 / bump.l1).toFixed(1),
      cylinder.l1.toExponential(1),
      keepsBounds ? 'yes' : 'no',
      excess < 1e-6 ? '' : excess.toExponential(0),
      (seconds / unit).toFixed(1),
    ];
    return `| ${cells.join(' | ')} |\n`;
  });
const page = inProject('docs/schemes.md');
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(/(\| cost \|\n\|[-|]+\n)(\|.*\n)*/, `$1${lines.join('')}`),
);
