/** Where and when a formula is evaluated. */
export interface Scope {
  x: number;
  y: number;
  t: number;
  /** A cell that holds (x, y), inside or on its rim. Data attached to the mesh needs it. */
  cell: number;
  /** The unknown, in formulas that have one: `u` in a flux, `rho` in a pressure law. */
  state: number;
}

export type Variable = 'x' | 'y' | 't' | 'state';

/** A checked formula. Operators are calls too, named by their symbol; `?:` is the conditional. */
export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'variable'; name: Variable }
  | { kind: 'call'; name: string; args: Expression[] }
  | { kind: 'data'; varies: 'space' | 'time'; at(scope: Scope): number };
