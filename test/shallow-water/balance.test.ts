import { describe, expect, test } from 'vitest';
import { solve } from '../support/runs.ts';
import { basin, surge, WALLS, wetRange, worstResidual } from './support.ts';

describe('still water', () => {
  test.each([
    ['simd', 'bounded'],
    ['gpu', 'bounded'],
    ['simd', 'multislope-unlimited-m'],
  ])('stays still round an island on %s with %s', async (backend, scheme) => {
    const change = { initial: { h: 'max(0, 1502 - ground)' } };
    const { fields } = await solve('lake', { n: 10, steps: 30, backend, scheme, change });
    expect(fields.h.min).toBe(0);
    expect(fields.maxSpeed.max).toBeLessThan(1e-7);
  });

  test('stays still in two lakes 1,500 m apart in height, whatever their boundaries', async () => {
    const lakes = basin(
      [20, 6],
      [0, 0, 1000, 300],
      { bed: '(x < 450 ? -80 : x < 550 ? 1600 : 1497) + 4 * sin(x / 40) * cos(y / 50)', manning: 0.03 },
      {
        initial: { level: 'x < 500 ? 0.3 : 1500.1' },
        boundaries: { left: { type: 'level', level: 0.3 }, right: { type: 'open' } },
        time: { end: 100 },
      },
    );
    expect((await solve(lakes)).fields.maxSpeed.max).toBeLessThan(1e-7);
  });

  test('does not amplify a small stirring over an uneven bed', async () => {
    const change = { initial: { level: 1502, vx: '1e-4 * sin(37 * X * Y)', vy: '1e-4 * cos(53 * X * Y)' } };
    const { fields } = await solve('lake', { n: 10, end: 1e6, steps: 4000, change });
    expect(fields.speed.max).toBeLessThan(1e-4);
  });
});

describe('wetting and drying', () => {
  test.each(['bounded', 'monoslope-unlimited-m'])(
    'leaves a uniform tracer uniform with %s',
    async (scheme) => {
      const result = await solve(surge(14, 0.7), { scheme });
      const { h, maxDepth } = result.values;
      expect(h.some((depth, cell) => depth < 1e-4 && maxDepth[cell] > 0.05)).toBe(true);
      expect(result.fields.h.min).toBeGreaterThanOrEqual(0);
      expect(worstResidual(result)).toBeLessThan(1e-6);
      expect(wetRange(result, 'c').min).toBeCloseTo(0.7, 5);
      expect(wetRange(result, 'c').max).toBeCloseTo(0.7, 5);
    },
  );

  test('keeps a tracer within its bounds', async () => {
    const { min, max } = wetRange(await solve(surge(14, 'Y < 45 ? 1 : 2'), { end: 10 }), 'c');
    expect(min).toBeGreaterThan(1 - 1e-5);
    expect(max).toBeLessThan(2 + 1e-5);
  });

  test('does not depend on the unit of length', async () => {
    const inUnits = (unit) => ({
      mesh: { generate: 'scottish', n: [30, 2], box: [-5 * unit, 0, 5 * unit, unit] },
      equation: { type: 'shallow-water', gravity: 9.81 * unit },
      initial: { h: `x < 0 ? ${unit} : 0` },
      boundaries: WALLS,
      time: { end: 0.5 },
    });
    const [metres, smallUnits] = [await solve(inUnits(1)), await solve(inUnits(1024))];
    expect(smallUnits.values.h.map((h) => h / 1024)).toEqual(metres.values.h);
  });
});
