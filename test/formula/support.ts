import { evaluator } from '../../src/formula/evaluate.ts';
import { parseFormula } from '../../src/formula/parse.ts';

export const VARIABLES = { x: 'x', y: 'y', t: 't', u: 'state' } as const;

export const parse = (source, names?) =>
  parseFormula(source, { where: 'initial.u', variables: VARIABLES, names });

export const at = (expression, scope = {}) =>
  evaluator(expression)({ x: 0, y: 0, t: 0, state: 0, cell: 0, ...scope });
