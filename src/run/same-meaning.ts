// Whether two spellings of a case give the same problem, as "2 * x" and "k * x" do when k is 2.
import { constantsIn } from '../case/constants-in.ts';
import { CaseFormulas } from '../case/formulas.ts';
import { InputError } from '../errors.ts';
import { fingerprint } from '../formula/algebra.ts';

/** By key of the case, such as `equation.gamma`: its value as JSON. */
export type Settings = Record<string, string>;

const DEFAULTS: Settings = {
  'equation.gamma': '1.4',
  'equation.speed': '1',
  'equation.manning': '0',
  'equation.diffusion': '0',
  'equation.decay': '0',
};
const VARIABLES = { x: 'x', y: 'y', t: 't' } as const;

export function meanTheSame(a: Settings, b: Settings): boolean {
  const [first, second] = [a, b].map(meanings);
  return Object.keys({ ...first, ...second }).every((key) => first[key] === second[key]);
}

function meanings(settings: Settings): Settings {
  const constants: Record<string, string | number> = {};
  const rest: Settings = { ...DEFAULTS };
  for (const [key, text] of Object.entries(settings)) {
    const name = /^constants\.(\w+)$/.exec(key)?.[1];
    if (name) constants[name] = JSON.parse(text);
    else rest[key] = text;
  }
  const meaningOf = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(meaningOf)}]`;
    try {
      if (typeof value !== 'object')
        return fingerprint(new CaseFormulas({ constants }).expression(value as string, 'formula', VARIABLES));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    // What is no plain formula must be spelt alike, with all that it names.
    return JSON.stringify([value, constantsIn(value, { constants })]);
  };
  const entries = Object.entries(rest).map(([key, text]) => [
    key,
    /^(equation|initial|boundaries)\./.test(key)
      ? meaningOf(JSON.parse(text))
      : /^(mesh|fields)$/.test(key)
        ? text
        : JSON.stringify([text, constantsIn(text, { constants })]),
  ]);
  return Object.fromEntries(entries);
}
