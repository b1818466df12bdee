// A million cells, against the C yardstick.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSimulation } from '../dist/node/index.js';
import {
  atLeast,
  atMost,
  bump,
  inRounds,
  jsonFrom,
  millions,
  N_FOR_A_MILLION,
  scratch,
  simulate,
  trislope,
  VAN_LEER,
  yardstick,
} from './tools.js';

const TWO_THREADS = { backend: 'simd', threads: 2 };

/** The rate of `steps` steps, after a tenth as many to warm up. */
const rate = (scheme, options, steps, mesh = N_FOR_A_MILLION) =>
  simulate(bump(scheme, mesh), options, [Math.ceil(steps / 10), steps]).rates[1];

const ratio = (name, ours, theirs, target) => ({
  name,
  value: ours / theirs,
  target,
  detail: `${millions(ours)} against ${millions(theirs)} M/s`,
});

export function simd() {
  const [c, vanLeer, bounded, swept, cAlone, alone] = inRounds(5, [
    () => yardstick(2),
    () => rate(VAN_LEER, TWO_THREADS, 100),
    () => rate('bounded', TWO_THREADS, 100),
    () => rate('swept', TWO_THREADS, 300),
    () => yardstick(1, 50),
    () => rate(VAN_LEER, { backend: 'simd', threads: 1 }, 50),
  ]);
  return [
    ratio('`simd`, van Leer Q ÷ C, two threads', vanLeer, c, atLeast(1)),
    ratio('`simd`, van Leer Q ÷ C, one thread', alone, cAlone),
    ratio('`simd`, `bounded` ÷ C, two threads', bounded, c, atLeast(0.5)),
    ratio('`simd`, `swept` ÷ C, two threads', swept, c),
  ];
}

export function turn() {
  const { rates, steps } = simulate(bump(VAN_LEER, N_FOR_A_MILLION), TWO_THREADS, [100, 'end']);
  const whole = steps / (100 / rates[0] + (steps - 100) / rates[1]);
  return [ratio('`simd`, a whole turn ÷ its first 100 steps', whole, rates[0], atLeast(0.9))];
}

export async function shuffled() {
  const simulation = await createSimulation(bump('first-order', N_FOR_A_MILLION), {
    backend: 'simd',
    threads: 1,
  });
  const { points, triangles } = simulation.mesh;
  simulation.dispose();
  const nodes = Array.from(
    { length: points.length / 2 },
    (_, p) => `${p + 1} ${points[2 * p]} ${points[2 * p + 1]} 0`,
  );
  const cells = Array.from({ length: triangles.length / 3 }, (_, cell) => cell);
  const write = (name, order) => {
    const elements = order.map(
      (cell, at) => `${at + 1} 2 0 ${[0, 1, 2].map((k) => triangles[3 * cell + k] + 1).join(' ')}`,
    );
    const section = (title, lines) => `$${title}\n${lines.length}\n${lines.join('\n')}\n$End${title}\n`;
    writeFileSync(
      join(scratch, name),
      `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section('Nodes', nodes)}${section('Elements', elements)}`,
    );
    return () => rate(VAN_LEER, TWO_THREADS, 200, join(scratch, name));
  };
  const keys = cells.map(() => Math.random());
  const mixed = cells.toSorted((a, b) => keys[a] - keys[b]);
  const [ofShuffled, ofOrdered] = inRounds(3, [write('shuffled.msh', mixed), write('ordered.msh', cells)]);
  return [ratio('`simd`, a shuffled mesh file ÷ the ordered one', ofShuffled, ofOrdered, atLeast(0.85))];
}

export function gpu() {
  const schemes = [VAN_LEER, 'bounded', 'swept'];
  const flags = ['--backend', 'gpu', '--n', N_FOR_A_MILLION, '--scheme', schemes.join(), '--seconds', 0.1];
  const [vanLeer, bounded, swept] = jsonFrom(trislope('bench', ...flags)).rows;
  return [
    { name: '`gpu`, van Leer Q, bytes a cell-stage', value: vanLeer.bytesPerCellStage, target: atMost(100) },
    { name: '`gpu`, `bounded`, bytes a cell-stage', value: bounded.bytesPerCellStage, target: atMost(140) },
    { name: '`gpu`, `swept`, bytes a cell-step', value: swept.bytesPerCellStage, target: atMost(140) },
  ];
}

export function reference() {
  const [ours, c] = inRounds(3, [() => rate(VAN_LEER, { backend: 'reference' }, 30), () => yardstick(1, 50)]);
  return [ratio('`reference`, van Leer Q ÷ C, one thread', ours, c, atLeast(0.114))];
}
