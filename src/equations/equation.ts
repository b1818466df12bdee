import type * as z from 'zod';
import type { Numeric, Quantity, Shapes, VectorQuantity } from '../data/schema.ts';
import type { Shape } from '../formats/shapes/shape.ts';
import type { Expression, Interval, Variable } from '../formula/expression.ts';
import { floatLiteral } from '../formula/wgsl.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Point } from '../mesh/mesher/outline.ts';
import type { ShaderFile } from '../shaders.ts';
import type { Conditions } from './conditions.ts';
import type { Flow } from './flow/flow.ts';
import type { Input, Inputs } from './inputs.ts';

/** More would not fit a GPU's registers. */
export const MOST_COMPONENTS = 16;

/** A kind of conservation law, as the registry lists it. */
export interface Equation<Schema extends z.ZodObject = z.ZodObject> {
  type: string;
  description: string;
  /** The case's `equation` object. */
  schema: Schema;
  /** The methods that can solve it, the default first. Without this, it is `muscl` alone. */
  methods?: readonly string[];
  /** The keys of `initial`. Those that may be left out say what they are then; NaN is for "not given". */
  initial: Record<string, { default?: number }>;
  /** The boundary types other than `periodic`, and the values that each may be given. */
  boundaries: Record<string, readonly string[]>;
  /** The last two where they depend on the options, as they do with named tracers, or on the method. */
  keysFor?(options: z.infer<Schema>, method?: string): Partial<Pick<Equation, 'initial' | 'boundaries'>>;
  define(options: z.infer<Schema>, context: Context): Model;
}

/** Turns what a case holds into checked expressions; `where` is the key that messages name. */
export interface Formulas {
  /** By default it may use x, y and t. If it `isSteerable`, as it is where t may stand, it may come to hold dials. */
  expression(
    source: Quantity,
    where: string,
    variables?: Record<string, Variable>,
    isSteerable?: boolean,
  ): Expression;
  /** Says that the model must be defined again when one of the expression's dials is turned. */
  reliesOn(expression: Expression): void;
  vector(source: VectorQuantity, where: string): [Expression, Expression];
  number(source: Numeric, where: string): number;
  positive(source: Numeric, where: string): number;
  whole(source: Numeric, where: string, least: number): number;
  /** In the mesh's coordinates. `whereOf` gives the key of each. */
  places(given: [Numeric, Numeric][], whereOf: (index: number) => string): Point[];
  shapes(source: Shapes, where: string): Shape[];
  /** Changes whenever an expression may give another value for the same time. No value may be kept past that. */
  readonly revision: number;
  /** Whether some data comes frame by frame, so that its later values are not known yet. */
  readonly hasFrames: boolean;
}

export interface Context {
  mesh: Mesh;
  conditions: Conditions;
  formulas: Formulas;
  /** The initial values that the case gives. */
  initial: Record<string, Expression | undefined>;
  /** The time at which the run ends. */
  end: number;
  /** The case's version, which sets some defaults. */
  version: number;
  method: string;
  /** Set for a scheme of one stage a step: the degree of its polynomials. */
  sweptDegree?: number;
  /** Set if code from a user reads the values, which must then be whole and not departures from a background. */
  needsWholeValues?: boolean;
  /** Whether maps will be made, which want the peaks of what the flow carries. */
  makesMaps?: boolean;
  /** The cell at a place that the case gives under the key `where`. */
  locate(place: [Numeric, Numeric], where: string): number;
  /** Tells the user of something that does not stop the run. */
  note(text: string): void;
}

/** Something that can be drawn, probed and saved, computed from one cell's values. */
export interface Field {
  name: string;
  label: string;
  /** An onset may need the cell too. */
  of(values: Float64Array, cell?: number): number;
  /** The same in WGSL, from the values `v`. */
  wgsl: string;
  /** In place of the value, reports its largest so far, the size of its gradient, or the time when it first was above zero. */
  shown?: 'peak' | 'gradient' | 'onset';
  /** For a peak that needs no record of its own: the one from which it differs by a constant in each cell. */
  peakOf?: Field;
  unit?: string;
  /** The field of depths that says where this one is under water. Maps leave the rest blank. */
  wetBy?: string;
  /** Whether its value on dry ground means nothing, as a level's does. A depth there is simply zero. */
  needsWater?: boolean;
  /** Left out of `verify`, because it follows from the other fields. */
  derived?: boolean;
  /** What `verify` measures errors against, for a field that can be zero everywhere. */
  scale?(values: Float64Array): number;
}

/**
 * An equation on one mesh with one case's settings. A cell holds a *state*, the conserved quantities,
 * and is reconstructed in *values*, which follow from the state.
 */
export interface Model {
  /** The state's components, at most `MOST_COMPONENTS`. Those named in `unbudgeted` are not conserved. */
  conserved: string[];
  unbudgeted?: string[];
  /** What budgets measure a cell's components against, where one can be zero everywhere; by default, themselves. */
  budgetScales?(state: Float64Array): ArrayLike<number>;
  /**
   * A uniform state that the solution stays near. Shaders then hold the departure from it, which keeps the
   * digits of a faint signal. `physics` works with whole values all the same.
   */
  background?: number[];
  /** Whether shaders hold the state in two words: for an equation that has no uniform background. */
  twoWords?: boolean;
  /**
   * By component: the size of the numbers whose rounding in f32 reaches it; by default, of its departure.
   * The share `ofWhole` of a whole value counts too.
   */
  roundingScales?(cell: number, state: Float64Array, ofWhole: number, scales: Float64Array): void;
  /** How many values a cell has. */
  valueCount: number;
  /** Whether they are the state itself. The shaders then have no `toValues`, and store no values. */
  valuesAreState?: boolean;
  /**
   * For boundary types that users add: the places in the values of each variable that a ghost has. The first
   * place holds it, and any others move with it. Absent if no such type can work.
   */
  variables?: Record<string, number[]>;
  /** How many of the values are reconstructed; by default, all. The rest are `adjustFaces`'s to fill. */
  reconstructed?: number;
  fields: Field[];
  /** Whether wave speeds depend on neither the state nor the time, so that one step size will do. */
  steady: boolean;
  hasSource: boolean;
  /** Whether a given flow carries the state, so that a front in it stays a front whatever its shape. */
  carriedByFlow?: boolean;
  /** Whether `edgeFlux` is called once for each edge, with `inner` as the centre, and the other cell takes the opposite. */
  fluxPerEdge?: boolean;
  /**
   * For a flux that reads only the upwind values, in a flow that never changes: whether a side is the upwind one.
   * Shaders then give `edgeFlux` those values as both `inner` and `outer`. Where the flow leaves, a ghost must repeat them.
   */
  isDonor?(side: number): boolean;
  /** Numbers and formulas that shaders read as functions with these names. */
  inputs: Inputs;
  /**
   * These define `edgeFlux`, `TYPEBoundary` for each boundary type, and any of the functions in
   * shaders/methods/muscl/defaults that the equation wants to replace. Each has its twin in `Physics`.
   */
  shaders: ShaderFile[];
  coupling?: Coupling;
  /** Set for a staggered method, which reads this in place of `shaders` and of most of `physics`. */
  flow?: Flow;
  /** Keys of `initial` that a brush cannot change, besides the velocity. */
  unpainted?: string[];
  /** Set if the model holds only for values within this range. */
  validRange?: Interval;
  /** For a given flow: its mean velocity in a cell. */
  velocityIn?(cell: number, t: number): Point;
  /** Lines for maps to show, such as those of levees. */
  structures?: Point[][];
  /** Water no deeper than this counts as dry in results. */
  wetDepth?: number;
  /** What a scheme of one stage needs besides. Without it, the values must be the state. */
  swept?: SweptModel;
  /** Says what is wrong with a cell's initial values, if anything, as "KEY: what it must be". */
  checkInitial?(given: Float64Array): string | undefined;
  /** Fills a state from the initial values, in the order of `Equation.initial`. */
  initialState(given: Float64Array, cell: number, state: Float64Array): void;
  physics: Physics;
}

/** An exchange between cells that lie apart, as through a pipe. It counts among the sources. */
export interface Coupling {
  /** The shaders define `couplingGain(slot) -> Exchange`, for the cell at that place here. It may read the values of them all. */
  cells: number[];
  /** Lists that the shaders read as arrays with these names. */
  tables: Record<string, Uint32Array | Float32Array>;
  /** The twin of that function. It fills `gain`, and returns the rate at which that draws on the cell. */
  gain(slot: number, dt: number, valuesOf: (cell: number) => Float64Array, gain: Float64Array): number;
}

export interface SweptModel {
  /** These define `transportOf`, or else any of the functions in shaders/methods/swept/defaults. */
  shaders: ShaderFile[];
  /** A step may last until this share of the sides' speeds has swept the cell. By default it is a half, for waves that run both ways. */
  outflowShare?: number;
  /** Whether the fluxes do without the cell's own values at the middle of the step. */
  ignoresCentre?: boolean;
  /** Whether `transport` may give an expansion. */
  expands?: boolean;
  /** Whether nothing changes in a cell that has no waves. */
  mayBeDry?: boolean;
  /** Whether fluxes over a step's parts might not add up to those over the whole, which rules local steps out. */
  needsOneStep?: boolean;
  /** For a given flow, by side: half of what its normal speed gains from the side's start to its end, times the length. */
  flowTilt?(): Input;
  /** For a given flow, by component: the range of its initial and boundary values. */
  dataRanges?(): Interval[];
}

/** The twin of `Transport` in shaders/methods/swept/one-stage.wgsl. */
export interface Transport {
  flows: Float64Array;
  outflows: Float64Array;
  expansion: number;
}

/** A cell's sides, which are to be taken to the middle of a step of length `dt` at the time `t`, and its own change until then. */
export interface HalfStep {
  t: number;
  dt: number;
  sides: Float64Array[];
  change: Float64Array;
}

export type Ghost = (edge: number, inner: Float64Array, outer: Float64Array, t: number) => void;

/** What a cell is reconstructed from. */
export interface Neighbourhood {
  centre: Float64Array;
  neighbours: Float64Array[];
  /** The range over the cells that share a vertex with it, if the scheme asks for that; else the centre. */
  low: Float64Array;
  high: Float64Array;
}

/** The equation in f64. Results are written to the last array. */
export interface Physics {
  toValues(cell: number, state: Float64Array, values: Float64Array): void;
  /** By boundary type: the values beyond a boundary edge, from those inside it. */
  ghosts: Record<string, Ghost>;
  /** The flux out through a side, times its length. Returns the speed, times the length too. */
  edgeFlux(
    side: number,
    t: number,
    centre: Float64Array,
    inner: Float64Array,
    outer: Float64Array,
    flux: Float64Array,
  ): number;
  /** May restate the values round a cell, in place; see shaders/methods/muscl/defaults/restateStencil.wgsl. */
  restateStencil?(cell: number, neighbourhood: Neighbourhood): void;
  /** May alter the reconstructed values; returns whether that is to be counted. */
  adjustFaces?(
    cell: number,
    t: number,
    centre: Float64Array,
    neighbours: Float64Array[],
    sides: Float64Array[],
  ): boolean;
  /** What a cell gains, per area and time. Returns the rate at which that draws on the state. */
  source?(cell: number, t: number, centre: Float64Array, gain: Float64Array): number;
  /** What a cell loses, per area and time; see shaders/methods/muscl/defaults/sink.wgsl. */
  sink?(cell: number, t: number, dt: number, left: Float64Array, loss: Float64Array): void;
  finishStage?(cell: number, t: number, dt: number, state: Float64Array): void;
  isPhysical?(state: Float64Array): boolean;
  /** The rest are for schemes of one stage. With this, values are swept through the sides, and keep their bounds. */
  transportOf?(cell: number, t: number, seen: Neighbourhood, transport: Transport): void;
  /** Returns whether the cell had to fall back. */
  predictFaces?(cell: number, seen: Neighbourhood, half: HalfStep): boolean;
  ownSpeed?(side: number, values: Float64Array): number;
  finishStep?(cell: number, t: number, dt: number, start: Float64Array, state: Float64Array): void;
}

/** Whether each conserved quantity obeys a maximum principle of its own. */
export function isScalar({ conserved, carriedByFlow }: Model): boolean {
  return conserved.length === 1 || carriedByFlow === true;
}

/** The WGSL function for a boundary type: `openBoundary` for `open`. */
export function ghostName(type: string): string {
  return `${type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}Boundary`;
}

/** The fields that have a record, of one number for each cell that can only grow. */
export function peakFields(model: Model): Field[] {
  return model.fields.filter(({ shown, peakOf }) => (shown === 'peak' && !peakOf) || shown === 'onset');
}

/** The peak of a field: `maxDepth` for the name `depth`. */
export function peakField(field: Field, name = field.name): Field {
  return {
    ...field,
    name: `max${name[0].toUpperCase()}${name.slice(1)}`,
    label: `maximum ${field.label}`,
    shown: 'peak',
    wetBy: field.wetBy && 'maxDepth',
  };
}

/** A field that is one of the values, which shaders hold as the departure from `background`. */
export function plainField(name: string, place = 0, background = 0): Field {
  return {
    name,
    label: name,
    of: (values) => values[place],
    wgsl: `(v[${place}] + ${floatLiteral(background)})`,
  };
}

/** The places of the first values, by their names. */
export function inOrder(names: readonly string[]): Record<string, number[]> {
  return Object.fromEntries(names.map((name, place) => [name, [place]]));
}
