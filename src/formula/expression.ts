/** Where and when a formula is evaluated. */
export interface Scope {
  x: number;
  y: number;
  t: number;
  /** A cell that holds (x, y), inside or on its boundary. Data attached to the mesh needs it. */
  cell: number;
  /** The unknown, in formulas that have one: `u` in a flux, `rho` in a pressure law. */
  state: number;
}

export type Variable = 'x' | 'y' | 't' | 'state';

export type Interval = [low: number, high: number];

/** The rows of a time series, counted on through its repeats. It is linear from each to the next. */
export interface Rows {
  /** The last row that is not after `time`; -1 before a series that does not repeat. */
  before(time: number): number;
  /** Infinite where there is no such row. */
  timeOf(row: number): number;
  valueOf(row: number): number;
  /** The rows of one cycle. */
  count: number;
}

/** A constant that may be turned within its range during a run. */
export interface Dial {
  name: string;
  value: number;
  range: Interval;
}

/** Numbers that come from outside a formula. */
export interface Data {
  kind: 'data';
  varies: 'space' | 'time';
  at(scope: Scope): number;
  /** For data in time: limits that it never leaves, if they are known. */
  range?: Interval;
  rows?: Rows;
  dial?: Dial;
  /** Set for the weight of a frame. What it multiplies changes when the next frame is loaded. */
  weighsFrames?: boolean;
}

/** A checked formula. Operators are calls too, named by their symbol; `?:` is the conditional. */
export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'variable'; name: Variable }
  | { kind: 'call'; name: string; args: Expression[] }
  | Data;
