import type { Field } from '../equation.ts';

/** A function of a cell's values, in f64 and in WGSL. */
type Twin = Pick<Field, 'of' | 'wgsl'>;

/** The fields that every gas has, in the order rho, vx, vy, `others`, mach, schlieren. */
export function gasFields(soundSpeed: Twin, others: Field[]): Field[] {
  const speed = (v: Float64Array): number => Math.hypot(v[1], v[2]);
  const scale = (v: Float64Array): number => speed(v) + soundSpeed.of(v);
  const density: Twin = { of: (v) => v[0], wgsl: 'v[0]' };
  return [
    { name: 'rho', label: 'density', ...density },
    { name: 'vx', label: 'x velocity', of: (v) => v[1], wgsl: 'v[1]', scale },
    { name: 'vy', label: 'y velocity', of: (v) => v[2], wgsl: 'v[2]', scale },
    ...others,
    {
      name: 'mach',
      label: 'Mach number',
      // A vacuum has no sound.
      of: (v) => (soundSpeed.of(v) > 0 ? speed(v) / soundSpeed.of(v) : 0),
      wgsl: `select(0.0, length(vec2f(v[1], v[2])) / ${soundSpeed.wgsl}, ${soundSpeed.wgsl} > 0.0)`,
      derived: true,
    },
    { name: 'schlieren', label: 'density gradient', ...density, shown: 'gradient', derived: true },
  ];
}
