import { expect, test } from 'vitest';
import { fault } from '../support/faults.ts';
import { crossCheck, prepare, solve } from '../support/runs.ts';
import { amount, basin, EVERYTHING, expectNear, G, rootOf } from './support.ts';

const WEIR = (2 / 3) ** 1.5 * Math.sqrt(G);

test.each([1, 2])('nothing passes below the crest of a levee, in a case of version %i', async (version) => {
  const spec = fault('levee-leaks');
  const levees = [
    {
      line: [
        [90, 0],
        [110, 100],
      ],
      crest: 2,
    },
  ];
  const run = await solve({ ...spec, version, equation: { ...spec.equation, levees }, time: { end: 100 } });
  expect(amount(run, 'h', (x, y) => x > 100 + 0.2 * (y - 50))).toBe(0);
  expect(run.fields.maxSpeed.max).toBe(0);
});

/** A channel 20 wide, 350 above the sea, whose mesh knows nothing of the levee across it. */
function overflow(levee, tail, discharge) {
  const equation = {
    bed: 350,
    levees: [
      {
        line: [
          [47, 0],
          [53, 20],
        ],
        crest: 352,
        ...levee,
      },
    ],
  };
  return basin([0, 0, 100, 20], [20, 4], equation, {
    initial: { level: `x < 50 + 0.3 * (y - 10) ? 352.5 : ${tail}` },
    boundaries: {
      left: { type: 'discharge', discharge },
      right: { type: 'level', level: tail },
      '*': { type: 'wall' },
    },
    time: { end: 1500 },
    probes: { up: [25, 10], down: [80, 10] },
    sections: {
      below: [
        [70, 0],
        [70, 20],
      ],
    },
  });
}
const headAt = ({ level, speed }) => level + speed ** 2 / (2 * G) - 352;
const LENGTH = Math.hypot(6, 20);

test('above its crest, a levee is a weir', async () => {
  const { probes, sections, budget } = await solve(overflow({}, 349, 12));
  expectNear(headAt(probes.up), (12 / LENGTH / WEIR) ** (2 / 3), 0.01);
  expectNear(sections.below.h.rate, 12, 1e-3);
  expect(budget.h.residual).toBeLessThan(1e-6);
});

test("a drowned levee obeys Bernoulli's law", async () => {
  const { probes } = await solve(overflow({ coefficient: 1.5 }, 352.6, 12));
  const tail = probes.down.level - 352;
  expectNear(headAt(probes.up) - tail, (12 / ((1.5 / WEIR) * LENGTH * tail)) ** 2 / (2 * G), 0.03);
});

test('a levee that is breached lets out a dam break, and nothing before', async () => {
  const levees = [
    {
      line: [
        [50, 0],
        [50, 4],
      ],
      crest: 't < 5 ? 2 : -1',
    },
  ];
  const change = {
    mesh: { generate: 'scottish', n: [100, 2], box: [0, 0, 100, 4] },
    initial: { h: 'x < 50 ? 1 : 0' },
    time: { end: 11 },
  };
  const run = await solve(basin([], 1, { levees }, change));
  // Ritter's discharge is 8/27 √g h^1.5.
  expectNear(
    amount(run, 'h', (x) => x > 50),
    6 * 4 * (8 / 27) * Math.sqrt(G),
    0.02,
  );
});

/** Two ponds that a wall parts, and a culvert through it. */
function culverted(culvert, levels, change) {
  const equation = {
    bed: 350,
    manning: 0.03,
    levees: [
      {
        line: [
          [50, 0],
          [50, 30],
        ],
        crest: 360,
      },
    ],
    culverts: [
      {
        line: [
          [40, 15],
          [60, 15],
        ],
        ...culvert,
      },
    ],
  };
  return basin([0, 0, 100, 30], [20, 6], equation, {
    mesh: { generate: 'scottish', n: [20, 6], box: [0, 0, 100, 30] },
    initial: { level: `x < 50 ? ${levels[0]} : ${levels[1]}`, c: 'x < 50 ? 3 : 0' },
    ...change,
  });
}

test('a drowned culvert levels two ponds as its losses say, and carries the tracer', async () => {
  const run = await solve(culverted({ diameter: 1 }, [354, 353], { time: { end: 200 } }));
  const losses = 1.5 + (2 * G * 0.013 ** 2 * 20) / 0.25 ** (4 / 3);
  // The root of the difference in level falls steadily.
  const fall = (1 - (((Math.PI / 4) * Math.sqrt((2 * G) / losses)) / 1500) * 200) ** 2;
  const moved = amount(run, 'h', (x) => x > 50) - 3 * 1500;
  expectNear(moved, (1500 * (1 - fall)) / 2, 5e-3);
  expectNear(
    amount(run, 'hc', (x) => x > 50),
    3 * moved,
    1e-5,
  );
  expectNear(amount(run, 'h'), 7 * 1500, 1e-7);
});

test('a culvert onto dry ground is held by its inlet, with local steps', async () => {
  const culvert = { width: 1.5, height: 0.5, inverts: [350.5, 350], manning: 0 };
  const run = await solve(culverted(culvert, [352.5, 0], { time: { end: 60, localSteps: true } }));
  // An orifice: the root of the head on its middle falls steadily.
  const head = (Math.sqrt(1.75) - ((0.6 * 0.75 * Math.sqrt(2 * G)) / (2 * 1500)) * 60) ** 2;
  expectNear(
    amount(run, 'h', (x) => x > 50),
    1500 * (1.75 - head),
    0.01,
  );
  expectNear(amount(run, 'h'), 2.5 * 1500, 1e-7);
  expect(run.cellUpdates).not.toBe(run.steps * run.cells);
});

test('a flap valve holds water back', async () => {
  const run = await solve(culverted({ diameter: 1, oneWay: true }, [352, 353], { time: { end: 2 } }), {
    backend: 'reference',
  });
  expect(run.fields.speed.max).toBeLessThan(1e-12);
});

test.each([
  ['simd', 'swept', true],
  ['gpu', 'swept', true],
  ['simd', 'bounded', undefined],
])(
  'all of them together on %s with %s agree with the reference',
  { tags: 'slow' },
  async (backend, scheme, localSteps) => {
    const change = {
      scheme,
      initial: { level: 'x < 50 + (y - 15) / 7.5 ? 351.5 : 0', c: 1 },
      time: { end: 12, localSteps },
    };
    const sections = {
      across: [
        [80, 0],
        [80, 30],
      ],
    };
    const verdict = await crossCheck(basin([0, 0, 100, 30], [20, 6], EVERYTHING, { ...change, sections }), {
      backend,
    });
    expect(verdict).toMatchObject({ passed: true });
    expect(verdict.relativeL1).toBeLessThan(1e-3);
  },
);

test.each([
  [
    {
      levees: [
        {
          line: [
            [20, 0],
            [20, 10],
          ],
          crest: 1,
        },
      ],
    },
    /levees\[0\]\.line: this parts no two cells/,
  ],
  [
    {
      culverts: [
        {
          line: [
            [1, 1],
            [9, 9],
          ],
          width: 1,
        },
      ],
    },
    /give either "diameter", or "width" and "height"/,
  ],
  [
    {
      culverts: [
        {
          line: [
            [1, 2],
            [1.01, 2],
          ],
          diameter: 1,
        },
      ],
    },
    /both ends lie in one cell/,
  ],
])('refuses %j', async (equation, message) => {
  await expect(prepare(basin([0, 0, 10, 10], 2, equation))).rejects.toThrow(message);
});

test('a crest that is given above the ground gets a note', async () => {
  const { notes } = await prepare(
    basin([0, 0, 10, 10], 4, {
      bed: 350,
      levees: [
        {
          line: [
            [5, 0],
            [5, 10],
          ],
          crest: 2,
        },
      ],
    }),
  );
  expect(notes).toEqual([expect.stringMatching(/lies nowhere above the ground/)]);
});

test('gas from a reservoir expands without loss', async () => {
  const spec = fault('reservoir-inlet');
  const cooling = (1 / 1.2) ** (0.4 / 1.4);
  const { fields } = await solve({ ...spec, version: 2 });
  for (const speed of [fields.vx.min, fields.vx.max])
    expectNear(speed, Math.sqrt(7 * 287.05 * 300 * (1 - cooling)), 1e-3);
  expectNear(fields.rho.max, 1e5 / (287.05 * 300 * cooling), 1e-3);
  expect(await crossCheck(spec, { steps: 40 })).toMatchObject({ passed: true });
});

test('so does a breeze, from a pressure that is a ten-thousandth higher', { tags: 'long' }, async () => {
  const spec = fault('reservoir-inlet');
  const left = { type: 'open', totalPressure: 100010, totalTemperature: 290 };
  const { fields } = await solve({
    ...spec,
    version: 2,
    boundaries: { ...spec.boundaries, left },
    time: { end: 3 },
  });
  expectNear(
    fields.vx.max,
    rootOf((v) => 1e5 * (1 - v ** 2 / (7 * 287.05 * 290)) ** -3.5 - 100010, 0, 100),
    1e-3,
  );
});
