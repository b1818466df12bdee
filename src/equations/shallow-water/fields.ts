import { floatLiteral } from '../../formula/wgsl.ts';
import { type Field, peakField } from '../equation.ts';
import type { InitialSurface } from './surface.ts';
import { C, H, LEVEL, VX, VY, type Water } from './values.ts';

/** The name of a tracer's amount per area: `hc` for `c`, and `hSalt` for `salt`. */
export function amountOf(tracer: string): string {
  return tracer === 'c' ? 'hc' : `h${tracer[0].toUpperCase()}${tracer.slice(1)}`;
}

/**
 * `verify` compares what is conserved. Velocity and tracer are ratios to the depth, which jump from zero as
 * a cell crosses the dry depth, so rounding alone changes them entirely in cells that hold next to nothing.
 */
export function waterFields(
  { gravity, tracers, cellDepth, hasSoil, wetDepth }: Water,
  { datum, depths }: InitialSurface,
  makesMaps = false,
): Field[] {
  const wet = (
    name: string,
    label: string,
    unit: string | undefined,
    of: Field['of'],
    wgsl: string,
  ): Field => ({
    name,
    label,
    // Only the usual gravity says which units a case is in.
    unit: Math.abs(gravity - 9.8) < 0.05 ? unit : undefined,
    of,
    wgsl,
    wetBy: 'h',
  });
  const derived = (field: Field): Field => ({ ...field, derived: true });
  const plusDatum = (wgsl: string): string => `(${wgsl} + ${floatLiteral(datum)})`;
  const depth = wet('h', 'depth', 'm', (v) => v[H], 'v[H]');
  const speed = derived(
    wet('speed', 'speed', 'm/s', (v) => Math.sqrt(v[VX] ** 2 + v[VY] ** 2), 'length(velocityOf(v))'),
  );
  const level = {
    ...derived(wet('level', 'level', 'm', (v) => v[LEVEL] + datum, plusDatum('v[LEVEL]'))),
    needsWater: true,
  };
  const bed = derived(wet('bed', 'bed', 'm', (v) => v[LEVEL] - v[H] + datum, plusDatum('v[LEVEL] - v[H]')));
  const scale = (v: Float64Array): number => v[H] * (speed.of(v) + Math.sqrt(gravity * v[H]));
  const carried = tracers.map((name, index): Field[] => {
    const [c, label] = [C + index, name === 'c' ? 'tracer' : name];
    return [
      { ...derived(wet(name, label, undefined, (v) => v[c], `v[${c}]`)), needsWater: true },
      wet(amountOf(name), `${label} per area`, undefined, (v) => v[H] * v[c], `(v[H] * v[${c}])`),
    ];
  });
  const maxDepth = peakField(depth, 'depth');
  const soaked = wet('infiltrated', 'depth infiltrated', 'm', (v) => v[cellDepth + 1], `v[${cellDepth + 1}]`);
  return [
    depth,
    derived(wet('vx', 'x velocity', 'm/s', (v) => v[VX], 'v[VX]')),
    derived(wet('vy', 'y velocity', 'm/s', (v) => v[VY], 'v[VY]')),
    level,
    speed,
    ...carried.flat(),
    { ...wet('qx', 'x discharge per width', 'm²/s', (v) => v[H] * v[VX], '(v[H] * v[VX])'), scale },
    { ...wet('qy', 'y discharge per width', 'm²/s', (v) => v[H] * v[VY], '(v[H] * v[VY])'), scale },
    { ...bed, wetBy: undefined },
    ...(hasSoil ? [{ ...soaked, wetBy: undefined }] : []),
    maxDepth,
    peakField(speed),
    { ...peakField(level), peakOf: maxDepth },
    peakField(
      wet('depthSpeed', 'depth × speed', 'm²/s', (v) => v[H] * speed.of(v), '(v[H] * length(velocityOf(v)))'),
    ),
    {
      ...wet(
        'arrival',
        'arrival time',
        's',
        (v, cell = 0) => v[H] - depths[cell] - wetDepth,
        `(v[SURGE] - ${floatLiteral(wetDepth)})`,
      ),
      shown: 'onset',
      needsWater: true,
    },
    ...(makesMaps ? carried.map(([concentration]) => peakField(concentration)) : []),
  ];
}
