// The explicit method beside the implicit one on one vortex, as the Mach number falls. docs/implicit.md has the table.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInCase, jsonFrom, scratch, trislope } from './tools.js';

const SOUNDS = [1, 10, 100, 1000];
/** An explicit run is cut short here, and its time scaled up. */
const MOST_STEPS = 30_000;

function solve(sound, method) {
  const spec = builtInCase('low-mach-vortex');
  const file = join(scratch, 'vortex.json');
  const { viscosity: _, ...equation } = spec.equation;
  const constants = { ...spec.constants, sound, n: 100 };
  const boundaries = { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } };
  writeFileSync(
    file,
    JSON.stringify({ ...spec, constants, equation, boundaries, method, time: { end: 0.8 } }),
  );
  const { seconds, steps, time, fields } = jsonFrom(
    trislope('run', file, '--backend', 'simd', '--threads', 1, '--steps', MOST_STEPS),
  );
  const error = time < 0.8 ? 'cut short' : `error ${(fields.vx.l1 + fields.vy.l1).toPrecision(2)}`;
  const whole = (seconds.solve * 0.8) / time;
  return { whole, text: `${whole.toPrecision(2)} s (${Math.round((steps * 0.8) / time)} steps, ${error})` };
}

export function mach() {
  return SOUNDS.map((sound) => {
    const [explicit, implicit] = ['muscl', 'pressure-correction'].map((method) => solve(sound, method));
    return {
      name: `explicit time ÷ implicit, at Mach ${1 / sound}`,
      value: explicit.whole / implicit.whole,
      detail: `${explicit.text} against ${implicit.text}`,
    };
  });
}
