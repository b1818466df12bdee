// What can be found wrong with a case without its mesh and its files.
import { placeError } from '../../case/case-file.ts';
import { CaseFormulas } from '../../case/formulas.ts';
import type { Case } from '../../case/schema.ts';
import { readSliders } from '../../case/sliders.ts';
import { InputError, suggest } from '../../errors.ts';
import type { Variable } from '../../formula/expression.ts';
import { findScheme } from '../../methods/muscl/schemes/registry.ts';
import { parse } from '../case-text.ts';
import type { CaseText } from '../link.ts';
import { keysOfEquation } from './knowledge.ts';

const PLACE: Record<string, Variable> = { x: 'x', y: 'y', t: 't' };
/** Keys whose strings are names, and not formulas. */
const NAMING = ['type', 'with', 'form', 'tracers'];

export function checkCaseText(source: CaseText): void {
  const file = parse(source);
  try {
    checkFormulas(file.spec);
  } catch (error) {
    throw placeError(error, file);
  }
}

function checkFormulas(spec: Case): void {
  const { constants = {}, equation, initial, exact = {}, boundaries = {}, time, scheme } = spec;
  // Data is not read here, so anything that varies will stand for it.
  const plain = Object.entries(constants).map(([name, source]) => [
    name,
    typeof source === 'object' ? 'x' : source,
  ]);
  const formulas = new CaseFormulas({ constants: Object.fromEntries(plain) });
  const check = (values: object, section: string, unknown: Record<string, Variable> = {}): void => {
    for (const [key, value] of Object.entries(values).filter(([name]) => !NAMING.includes(name))) {
      if (typeof value === 'string' && key !== 'flux')
        formulas.expression(value, `${section}.${key}`, { ...PLACE, ...unknown });
      for (const [index, part] of Array.isArray(value) ? value.entries() : [])
        if (typeof part === 'string')
          formulas.expression(part, `${section}.${key}[${index}]`, { ...PLACE, ...unknown });
    }
  };
  formulas.checkConstants();
  readSliders(spec, formulas);
  check(
    equation,
    'equation',
    equation.type === 'scalar' ? { u: 'state' } : equation.type === 'barotropic' ? { rho: 'state' } : {},
  );
  const fields = Object.keys(keysOfEquation(equation)?.initial ?? initial);
  const stray = Object.keys(initial).find((name) => !fields.includes(name));
  if (stray)
    throw new InputError(`initial.${stray}: the equation has no such field. ${suggest(stray, fields)}`);
  check(initial, 'initial');
  check(exact, 'exact');
  for (const [name, condition] of Object.entries(boundaries)) check(condition, `boundaries.${name}`);
  formulas.number(time.end, 'time.end');
  if (scheme !== undefined) findScheme(scheme);
}
