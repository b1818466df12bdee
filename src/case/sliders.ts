// The constants of a case that the page may change during a run.
import { InputError, suggest } from '../errors.ts';
import type { Dial } from '../formula/expression.ts';
import { constantsIn } from './constants-in.ts';
import type { CaseFormulas } from './formulas.ts';
import type { Case } from './schema.ts';

/** Where a constant is used: in shaders that read it at each step, in the initial values, in what is worked out once, or in the mesh. */
export type Use = 'steps' | 'start' | 'set-up' | 'mesh';

export interface Slider extends Dial {
  /** Complete only for a case that is set up to be steered. */
  uses: Set<Use>;
}

/** `formulas` need serve for fixed numbers only. */
export function readSliders(spec: Case, formulas: CaseFormulas): Slider[] {
  const { sliders = {}, constants = {}, mesh, time, output, probes, sections, observations } = spec;
  const sources = Object.values(constants).filter((source) => typeof source === 'object');
  const users = {
    mesh: constantsIn(mesh, spec),
    'set-up': constantsIn([time, output, probes, sections, observations, sources], spec),
  };
  return Object.entries(sliders).map(([name, ends]) => {
    const where = `sliders.${name}`;
    if (!Object.hasOwn(constants, name)) {
      const names = Object.keys(constants);
      const hint = names.length > 0 ? suggest(name, names) : 'Add it to "constants".';
      throw new InputError(`${where}: the case has no constant "${name}". ${hint}`);
    }
    const value = formulas.number(name, where);
    const [low, high] = ends.map((end, i) => formulas.number(end, `${where}[${i}]`));
    if (!(low < high)) throw new InputError(`${where}: give the least value first, and then a greater one.`);
    const uses = (['mesh', 'set-up'] as const).filter((use) => Object.hasOwn(users[use], name));
    return { name, value, range: [Math.min(low, value), Math.max(high, value)], uses: new Set(uses) };
  });
}
