// What a program may add to the solver. Everything here is a promise to users; docs/extending.md explains it.

/** A flux per length of an edge, with its fastest wave; or a source per area, with the rate at which it acts. */
export interface Exchange {
  amount: ArrayLike<number>;
  speed: number;
}

type Numbers = readonly number[];
type Normal = readonly [x: number, y: number];
type Parameters = Readonly<Record<string, number>>;

/** A new equation, or additions to a built-in one. Each function has a twin of the same name in `wgsl`. */
export interface EquationDefinition {
  /** What a case gives as `equation.type`. */
  type: string;
  /** For a new equation: the names of its conserved quantities, at most 16. */
  components?: readonly string[];
  /** The keys that a case may add to `equation`, with their defaults. One whose default is null must be given. */
  parameters?: Readonly<Record<string, number | null>>;
  /** By the name that a case gives as `equation.flux`. The first of a new equation is its default. */
  fluxes?: Record<string, (left: Numbers, right: Numbers, normal: Normal, p: Parameters) => Exchange>;
  /** By boundary type: the state beyond an edge. `given` holds what the case gives there, and else the inner values. */
  boundaries?: Record<
    string,
    (inner: Numbers, given: Numbers, normal: Normal, p: Parameters) => ArrayLike<number>
  >;
  /** For a new equation: what a cell gains. */
  source?: (u: Numbers, p: Parameters) => Exchange;
  wgsl: string;
}

/** Gives the schemes `multislope-NAME-q` and `multislope-NAME-m`. */
export interface LimiterDefinition {
  limiter: string;
  /** The limited slope, from the downstream and the upstream one. Both are positive. */
  limit(downstream: number, upstream: number): number;
  /** Defines `fn limit(downstream: f32, upstream: f32) -> f32`. */
  wgsl: string;
}

export interface Additions {
  equations?: readonly EquationDefinition[];
  schemes?: readonly LimiterDefinition[];
}
