import { formatPoint, InputError } from '../errors.ts';
import { call, constant, dependsOn } from '../formula/algebra.ts';
import { evaluator } from '../formula/evaluate.ts';
import type { Expression, Scope } from '../formula/expression.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { cellOf, isPadding, leadingSide, midpoint } from '../mesh/sides.ts';

/** Cell centroids, the midpoints of cells' sides, or the midpoints of boundary edges. */
export type Sites = 'cells' | 'sides' | 'edges';

/**
 * An expression that is needed at every site of a kind. Shaders read it as `NAME(cell)`, `NAME(cell, k)`
 * or `NAME(edge)`; without sites, as `NAME()`. If it `takesState`, that is one more argument.
 */
export interface Input {
  on?: Sites;
  expression: Expression;
  takesState?: boolean;
  /** The case key that it comes from, if it is to be checked for being finite. */
  where?: string;
}

/** By the name of their WGSL function. For a list, it takes the position in the list as its first argument. */
export type Inputs = Record<string, Input | Input[]>;

export interface SiteScope extends Scope {
  site: number;
}

export type Sampler = (site: number, t: number, state?: number) => number;

/** The functions behind `bySite`, which can be called without finding the site's place. */
const siteValues = new WeakMap<Expression, (site: number) => number>();

/** An expression that reads a number computed for each site. */
export function bySite(value: (site: number) => number): Expression {
  const expression: Expression = {
    kind: 'data',
    varies: 'space',
    at: (scope) => value((scope as SiteScope).site),
  };
  siteValues.set(expression, value);
  return expression;
}

export function tabulated(on: Sites, value: (site: number) => number): Input {
  return { on, expression: bySite(value) };
}

export function newScope(): SiteScope {
  return { x: Number.NaN, y: Number.NaN, t: Number.NaN, cell: 0, state: Number.NaN, site: 0 };
}

function siteCount(mesh: Mesh, on: Sites | undefined): number {
  if (on === undefined) return 1;
  return on === 'edges'
    ? mesh.boundarySides.length
    : (on === 'sides' ? mesh.sidesPerCell : 1) * mesh.cellCount;
}

export function moveToSite(mesh: Mesh, on: Sites | undefined, site: number, scope: SiteScope): SiteScope {
  scope.site = site;
  if (on === 'cells') {
    scope.cell = site;
    scope.x = mesh.centroids[2 * site];
    scope.y = mesh.centroids[2 * site + 1];
  } else if (on) {
    let side = on === 'edges' ? mesh.boundarySides[site] : leadingSide(mesh, site);
    // Padding has no midpoint, and borrows that of its cell's first side.
    if (isPadding(mesh, side)) side = mesh.sidesPerCell * cellOf(mesh, side);
    scope.cell = cellOf(mesh, side);
    scope.x = midpoint(mesh, side, 0);
    scope.y = midpoint(mesh, side, 1);
  }
  return scope;
}

/** Evaluates an input afresh at each call. */
export function liveSampler(mesh: Mesh, { on, expression }: Input): Sampler {
  const direct = siteValues.get(expression);
  if (direct) return direct;
  const evaluate = evaluator(expression);
  const scope = newScope();
  const sites = dependsOn(expression, 'space') ? on : undefined;
  return (site, t, state = 0) => {
    scope.t = t;
    scope.state = state;
    return evaluate(moveToSite(mesh, sites, site, scope));
  };
}

/** An input in f64. One that varies only in space is tabulated when it is first read. */
export function sampler(mesh: Mesh, input: Input): Sampler {
  const live = liveSampler(mesh, input);
  const { on, expression } = input;
  if (!dependsOn(expression, 'space') || dependsOn(expression, 'time') || dependsOn(expression, 'state')) {
    return live;
  }
  let table: Float64Array | undefined;
  const tabulate = (): Float64Array => new Float64Array(siteCount(mesh, on)).map((_, site) => live(site, 0));
  return (site) => {
    table ??= tabulate();
    return table[site];
  };
}

/** Refuses a user's formula that has no finite value somewhere at the start. */
export function checkFinite(mesh: Mesh, input: Input): void {
  const value = liveSampler(mesh, input);
  const count = dependsOn(input.expression, 'space') ? siteCount(mesh, input.on) : 1;
  for (let site = 0; site < count; site++) {
    if (Number.isFinite(value(site, 0))) continue;
    const { x, y } = moveToSite(mesh, input.on ?? 'cells', site, newScope());
    throw notFinite(input.where ?? 'equation', value(site, 0), x, y);
  }
}

export function notFinite(where: string, value: number, x: number, y: number): InputError {
  return new InputError(
    `${where}: the value at ${formatPoint(x, y)} is ${value}, but it must be finite. ` +
      'Look for a division by zero, or the root or logarithm of a negative number.',
  );
}

/** The expression whose place in the list is passed as the state. One table of such places then serves them all. */
export function chosenByState(choices: readonly Expression[]): Input {
  const search = (first: number, end: number): Expression => {
    if (end - first === 1) return choices[first];
    const middle = (first + end) >> 1;
    const isBelow = call('<', { kind: 'variable', name: 'state' }, constant(middle));
    return call('?:', isBelow, search(first, middle), search(middle, end));
  };
  return { expression: search(0, choices.length), takesState: true };
}

/** A number for some cells, and zero for the rest. */
export function bySomeCells(values: ReadonlyMap<number, number>): Expression {
  return values.size > 0 ? bySite((cell) => values.get(cell) ?? 0) : constant(0);
}

/** A formula with another in place of its state. */
export function composed(outer: Expression, inner: Expression): Expression {
  if (!dependsOn(outer, 'state')) return outer;
  return outer.kind === 'call' ? call(outer.name, ...outer.args.map((part) => composed(part, inner))) : inner;
}
