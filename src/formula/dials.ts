// A dial is a constant that may be turned during a run. Formulas see it as data in time, so shaders read it afresh at each step.
import { call, constant, memoised } from './algebra.ts';
import type { Dial, Expression } from './expression.ts';

/** The ranges of more dials than this are tried one at a time, and not in every combination. */
const MOST_COMBINED = 3;

export function dialExpression(dial: Dial): Expression {
  return { kind: 'data', varies: 'time', at: () => dial.value, range: dial.range, dial };
}

export const dialsIn: (expression: Expression) => Dial[] = memoised((expression) => {
  if (expression.kind === 'call') return [...new Set(expression.args.flatMap(dialsIn))];
  return expression.kind === 'data' && expression.dial ? [expression.dial] : [];
});

/** With 0 for t. A dial that only multiplies the time then drops out. */
export const atStart: (expression: Expression) => Expression = memoised((expression) => {
  if (expression.kind === 'call') return call(expression.name, ...expression.args.map(atStart));
  return expression.kind === 'variable' && expression.name === 't' ? constant(0) : expression;
});

/** Whether `holds` is true as the expression's dials stand, and with them turned to their ends. */
export function atAllSettings(expression: Expression, holds: () => boolean): boolean {
  const dials = dialsIn(expression);
  const turning = ([dial, ...rest]: Dial[]): boolean => {
    if (!dial) return holds();
    const { value } = dial;
    try {
      return dial.range.every((end) => {
        dial.value = end;
        return turning(rest);
      });
    } finally {
      dial.value = value;
    }
  };
  const groups = dials.length > MOST_COMBINED ? dials.map((dial) => [dial]) : [dials];
  return holds() && (dials.length === 0 || groups.every(turning));
}
