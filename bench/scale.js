// From one to sixteen million cells.
import { runnerImport } from 'vite';
import { atLeast, atMost, bump, inProject, median, millions, N_FOR_A_MILLION, simulate } from './tools.js';

const [N_FOR_TEN_MILLION, N_FOR_SIXTEEN_MILLION] = [1582, 2000];

export function scale() {
  const measure = (n, steps) => {
    const run = simulate(bump('bounded', n), { backend: 'simd', threads: 2 }, [2, steps, steps, steps]);
    return { ...run, rate: median(run.rates.slice(1)), setup: run.setupSeconds / (run.cells / 1e6) };
  };
  const runs = [
    measure(N_FOR_A_MILLION, 100),
    measure(N_FOR_TEN_MILLION, 10),
    measure(N_FOR_SIXTEEN_MILLION, 4),
  ];
  const [one, ten, sixteen] = runs;
  return [
    {
      name: '`simd`, 16 million cells, peak bytes a cell',
      value: sixteen.peakBytes / sixteen.cells,
      target: atMost(400),
      detail: `${(sixteen.peakBytes / 1e9).toFixed(1)} GB, ${millions(sixteen.rate)} M/s`,
    },
    {
      name: '`simd`, set-up seconds a million cells, worst',
      value: Math.max(...runs.map(({ setup }) => setup)),
      target: atMost(1.5),
      detail: `${runs.map(({ setup }) => setup.toFixed(2)).join(', ')} at 1, 10 and 16 million`,
    },
    {
      name: '`simd`, time a cell at 10 million ÷ at 1 million',
      value: one.rate / ten.rate,
      target: atMost(1.5),
      detail: `${millions(ten.rate)} against ${millions(one.rate)} M/s`,
    },
  ];
}

export function cubic() {
  const { setupSeconds, peakBytes, cells, rates } = simulate(
    bump('swept-cubic', N_FOR_A_MILLION),
    { backend: 'simd', threads: 2 },
    [2, 40],
  );
  return [
    { name: '`swept-cubic`, a million cells, set-up seconds', value: setupSeconds, target: atMost(10) },
    {
      name: '`swept-cubic`, a million cells, peak bytes a cell',
      value: peakBytes / cells,
      target: atMost(700),
      detail: `${millions(rates[1])} M/s`,
    },
  ];
}

async function stepInPage(spec) {
  const { createSimulation } = await import('/index.js');
  const simulation = await createSimulation(spec, { backend: 'gpu' });
  await simulation.advance({ steps: 1 });
  return simulation.summary();
}

export async function chromium() {
  const { module } = await runnerImport(inProject('test/simd/page.ts'), { configFile: false });
  const site = await module.libraryInBrowser();
  try {
    const page = await site.open(false);
    const { cells, steps, fields, seconds } = await page.evaluate(
      stepInPage,
      bump('bounded', N_FOR_SIXTEEN_MILLION),
    );
    // One step must leave the bump where the exact solution has it.
    if (steps !== 1 || !(fields.u.l1 < 1e-6)) throw new Error(`The step went wrong: L1 = ${fields.u.l1}.`);
    const detail = `set-up ${seconds.setup.toFixed(0)} s, one step ${seconds.solve.toFixed(1)} s`;
    return [
      { name: '`gpu` in Chromium, million cells run', value: cells / 1e6, target: atLeast(16), detail },
    ];
  } finally {
    await site.close();
  }
}
