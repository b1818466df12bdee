import { type Condition, Conditions } from '../equations/conditions.ts';
import type { Equation, Formulas } from '../equations/equation.ts';
import { liveSampler, moveToSite, newScope, notFinite } from '../equations/inputs.ts';
import { InputError, suggest } from '../errors.ts';
import { joinPeriodic } from '../mesh/build/periodic.ts';
import { HANGING, type Mesh } from '../mesh/mesh.ts';
import type { Case } from './schema.ts';

type Entries = Map<string, NonNullable<Case['boundaries']>[string]>;

const listed = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(', ');

/** Joins the periodic sides of a mesh, and gives every other boundary edge its condition. */
export function applyBoundaries(
  open: Mesh,
  spec: Case,
  equation: Equation,
  formulas: Formulas,
): { mesh: Mesh; conditions: Conditions } {
  const entries: Entries = new Map(Object.entries(spec.boundaries ?? {}));
  const names = open.boundaries.map(({ name }) => name);
  for (const [key, entry] of entries) {
    if (key !== '*') checkName(key, `boundaries.${key}`, names);
    checkEntry(key, entry, equation);
  }
  const mesh = joinPairs(open, entries, names);
  const keyOf = (name: string): string => (entries.has(name) || name === HANGING ? name : '*');
  const uncovered = mesh.boundaries.map(({ name }) => name).filter((name) => !entries.has(keyOf(name)));
  if (uncovered.includes(HANGING)) {
    throw new InputError(
      `boundaries: the mesh has hanging nodes, and nothing could flow across the edges beside them. ${open.source.notes?.join(' ') ?? ''} ` +
        `Set "polygons": true in the mesh, make the mesh conforming, or give the boundary "${HANGING}" a condition of its own.`,
    );
  }
  if (uncovered.length > 0) {
    throw new InputError(
      `boundaries: nothing is given for ${listed(uncovered)}. The mesh has ${listed(names)}; "*" covers all that are not named.`,
    );
  }
  const all = [...entries].flatMap(([key, { type, with: _, ...given }]): Condition[] => {
    const boundaries = mesh.boundaries.filter(({ name }) => keyOf(name) === key);
    const values = Object.entries(given).map(([name, source]) => [
      name,
      formulas.expression(source, `boundaries.${key}.${name}`),
    ]);
    return boundaries.length > 0 ? [{ key, type, values: Object.fromEntries(values), boundaries }] : [];
  });
  for (const condition of all) checkValues(mesh, condition);
  return { mesh, conditions: new Conditions(mesh, all) };
}

function checkName(name: string, where: string, names: string[]): void {
  if (names.includes(name)) return;
  const hint = suggest(name, names);
  throw new InputError(
    `${where}: the mesh has no boundary "${name}". It has ${listed(names)}. ${hint.startsWith('Did') ? hint : 'Use one of these, or "*".'}`,
  );
}

function checkEntry(key: string, { type, ...given }: { type: string }, equation: Equation): void {
  const types: Record<string, readonly string[]> = { ...equation.boundaries, periodic: ['with'] };
  if (!Object.hasOwn(types, type)) {
    throw new InputError(
      `boundaries.${key}.type: ${equation.type} has no boundary type "${type}". ${suggest(type, Object.keys(types))}`,
    );
  }
  const stray = Object.keys(given).find((name) => !types[type].includes(name));
  if (stray === undefined) return;
  const hint = types[type].length > 0 ? suggest(stray, types[type]) : 'Remove it.';
  throw new InputError(
    `boundaries.${key}.${stray}: a boundary of type "${type}" takes no "${stray}". ${hint}`,
  );
}

function joinPairs(mesh: Mesh, entries: Entries, names: string[]): Mesh {
  const partners = new Map<string, string>();
  let joined = mesh;
  for (const [key, { type, with: other }] of entries) {
    if (type !== 'periodic') continue;
    if (key === '*' || other === undefined) {
      throw new InputError(
        `boundaries.${key}: a periodic boundary needs its own name, and its partner's in "with".`,
      );
    }
    checkName(other, `boundaries.${key}.with`, names);
    if (partners.get(key) === other) continue;
    if (partners.has(key) || partners.has(other) || (entries.get(other)?.type ?? type) !== type) {
      throw new InputError(
        `boundaries.${key}: "${key}" cannot be periodic with "${other}": one of them has another condition.`,
      );
    }
    partners.set(key, other).set(other, key);
    joined = joinPeriodic(joined, key, other);
  }
  return joined;
}

function checkValues(mesh: Mesh, { key, values, boundaries }: Condition): void {
  for (const [name, expression] of Object.entries(values)) {
    if (!expression) continue;
    const value = liveSampler(mesh, { on: 'edges', expression });
    for (const { first, count } of boundaries) {
      for (let edge = first; edge < first + count; edge++) {
        if (Number.isFinite(value(edge, 0))) continue;
        const { x, y } = moveToSite(mesh, 'edges', edge, newScope());
        throw notFinite(`boundaries.${key}.${name}`, value(edge, 0), x, y);
      }
    }
  }
}
