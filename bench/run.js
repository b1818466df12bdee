// npm run bench [-- PART...] [-- --write]
// Measures the figures of docs/performance.md against their targets; --write puts them in that page.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { accuracy } from './accuracy.js';
import { cavity } from './cavity.js';
import { mach } from './mach.js';
import { page } from './page.js';
import { chromium, cubic, scale } from './scale.js';
import { builtIn, field } from './sooner.js';
import { step } from './step.js';
import { gpu, reference, shuffled, simd, turn } from './throughput.js';
import { inProject, Missing } from './tools.js';

const PARTS = {
  'built-in': builtIn,
  field,
  simd,
  turn,
  shuffled,
  accuracy,
  step,
  cavity,
  mach,
  gpu,
  reference,
  scale,
  cubic,
  chromium,
  page,
};
const HEADING = ['figure', 'measured', 'target', 'from'];

const names = process.argv.slice(2).filter((argument) => argument !== '--write');
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

if (loadavg()[0] > availableParallelism())
  console.error('The machine is busy, so the times will mean little.');

const rows = [];
for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
  const began = performance.now();
  try {
    for (const { name: figure, value, target, detail = '' } of await PARTS[name]()) {
      const missed = target && !target.holds(value);
      if (missed) process.exitCode = 1;
      rows.push([
        figure,
        `${Number(value.toPrecision(3))}${missed ? ' (missed)' : ''}`,
        target?.text ?? '',
        detail,
      ]);
    }
    console.error(`${name}: ${((performance.now() - began) / 1000).toFixed(0)} s`);
  } catch (error) {
    console.error(
      error instanceof Missing
        ? `${name}: left out, as it needs ${error.message}`
        : `${name}: ${error.message}`,
    );
    if (!(error instanceof Missing)) process.exitCode = 1;
  }
}

const machine = `Measured on ${availableParallelism()} cores of ${cpus()[0].model.trim()} with Node ${process.versions.node}.`;
const widths = HEADING.map((title, column) =>
  Math.max(title.length, ...rows.map((row) => row[column].length)),
);
for (const row of [HEADING, ...rows])
  console.log(
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
console.log(`\n${machine}`);

if (process.argv.includes('--write')) {
  const page = inProject('docs/performance.md');
  const rewritten = (line) => {
    const row = rows.find(([figure]) => line.startsWith(`| ${figure} |`));
    return row
      ? `| ${row[0]} | ${Number.parseFloat(row[1])} | ${row[3]} |`
      : line.replace(/^Measured on .*/, machine);
  };
  writeFileSync(page, readFileSync(page, 'utf8').split('\n').map(rewritten).join('\n'));
}
