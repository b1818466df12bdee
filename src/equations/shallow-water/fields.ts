import { floatLiteral } from '../../formula/wgsl.ts';
import type { Field } from '../equation.ts';
import { C, H, LEVEL, VX, VY, type Water } from './values.ts';

/** The name of a tracer's amount per area: `hc` for `c`, and `hSalt` for `salt`. */
export function amountOf(tracer: string): string {
  return tracer === 'c' ? 'hc' : `h${tracer[0].toUpperCase()}${tracer.slice(1)}`;
}

/**
 * `verify` compares what is conserved. Velocity and tracer are ratios to the depth, which jump from zero as
 * a cell crosses the dry depth, so rounding alone changes them entirely in cells that hold next to nothing.
 */
export function waterFields({ gravity, tracers }: Water, datum: number): Field[] {
  const depth: Field = { name: 'h', label: 'depth', of: (v) => v[H], wgsl: 'v[H]' };
  const speed: Field = {
    name: 'speed',
    label: 'speed',
    of: (v) => Math.sqrt(v[VX] ** 2 + v[VY] ** 2),
    wgsl: 'length(velocityOf(v))',
    derived: true,
  };
  const plusDatum = (wgsl: string): string => `(${wgsl} + ${floatLiteral(datum)})`;
  const scale = (v: Float64Array): number => v[H] * (speed.of(v) + Math.sqrt(gravity * v[H]));
  const tracer = (name: string, index: number): Field[] => {
    const [c, label] = [C + index, name === 'c' ? 'tracer' : name];
    return [
      { name, label, of: (v) => v[c], wgsl: `v[${c}]`, derived: true },
      { name: amountOf(name), label: `${label} per area`, of: (v) => v[H] * v[c], wgsl: `(v[H] * v[${c}])` },
    ];
  };
  return [
    depth,
    { name: 'vx', label: 'x velocity', of: (v) => v[VX], wgsl: 'v[VX]', derived: true },
    { name: 'vy', label: 'y velocity', of: (v) => v[VY], wgsl: 'v[VY]', derived: true },
    {
      name: 'level',
      label: 'level',
      of: (v) => v[LEVEL] + datum,
      wgsl: plusDatum('v[LEVEL]'),
      derived: true,
    },
    speed,
    ...tracers.flatMap(tracer),
    { name: 'qx', label: 'x discharge per width', of: (v) => v[H] * v[VX], wgsl: '(v[H] * v[VX])', scale },
    { name: 'qy', label: 'y discharge per width', of: (v) => v[H] * v[VY], wgsl: '(v[H] * v[VY])', scale },
    {
      name: 'bed',
      label: 'bed',
      of: (v) => v[LEVEL] - v[H] + datum,
      wgsl: plusDatum('v[LEVEL] - v[H]'),
      derived: true,
    },
    { ...depth, name: 'maxDepth', label: 'maximum depth', shown: 'peak' },
    { ...speed, name: 'maxSpeed', label: 'maximum speed', shown: 'peak' },
  ];
}
