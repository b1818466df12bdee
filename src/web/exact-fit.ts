// Whether a case's `exact` can still be its solution after the case has been changed.
import { constantsIn } from '../case/constants-in.ts';
import type { Case } from '../case/schema.ts';

/** These choose how an equation is solved, and not what its solution is. */
const NUMERICAL = ['flatten', 'dryDepth', 'wetDepth'];

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function problemOf({ equation, initial, boundaries, mesh }: Case): unknown {
  const terms = Object.entries(equation).filter(
    ([key, value]) => !NUMERICAL.includes(key) && !(key === 'flux' && typeof value === 'string'),
  );
  const { outline, holes } = typeof mesh === 'string' ? ({} as Record<string, unknown>) : mesh;
  return [terms, initial, boundaries, outline, holes];
}

/** `original` is a version of the case that `exact` is taken to have fitted. */
export function exactStillFits(original: Case, spec: Case): boolean {
  if (!same(original.exact, spec.exact)) return true;
  const hasChanged = ([name, source]: [string, unknown]): boolean =>
    !same(source, original.constants?.[name]);
  const inExact = constantsIn(spec.exact, spec);
  const changed = Object.entries(constantsIn(problemOf(spec), spec)).filter(hasChanged);
  const isRewritten = Object.entries(inExact).some(
    (entry) => hasChanged(entry) && typeof entry[1] !== 'number',
  );
  if (!same(problemOf(original), problemOf(spec))) return isRewritten;
  return changed.every(([name]) => Object.hasOwn(inExact, name));
}

export function exactVariesInTime(spec: Case): boolean {
  return /\bt\b|"file"/.test(JSON.stringify([spec.exact, Object.values(constantsIn(spec.exact, spec))]));
}
