import type { Field } from '../equation.ts';
import type { GasLaw } from './law.ts';

/** The fields that every gas has, with those of one gas after the velocity. */
export function gasFields({ soundSpeed }: GasLaw, others: Field[]): Field[] {
  const speed = (v: Float64Array): number => Math.hypot(v[1], v[2]);
  const scale = (v: Float64Array): number => speed(v) + soundSpeed(v);
  const density = { of: (v: Float64Array): number => v[0], wgsl: 'densityOf(v)' };
  return [
    { name: 'rho', label: 'density', ...density },
    { name: 'vx', label: 'x velocity', of: (v) => v[1], wgsl: 'velocityOf(v).x', scale },
    { name: 'vy', label: 'y velocity', of: (v) => v[2], wgsl: 'velocityOf(v).y', scale },
    ...others,
    {
      name: 'mach',
      label: 'Mach number',
      // A vacuum has no sound.
      of: (v) => (soundSpeed(v) > 0 ? speed(v) / soundSpeed(v) : 0),
      wgsl: 'select(0.0, length(velocityOf(v)) / soundSpeedOf(v), soundSpeedOf(v) > 0.0)',
      derived: true,
    },
    { name: 'schlieren', label: 'density gradient', ...density, shown: 'gradient', derived: true },
  ];
}
