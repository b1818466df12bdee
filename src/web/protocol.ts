// What passes between the page and its workers.

import type { Field } from '../equations/equation.ts';
import type { Dial } from '../formula/expression.ts';
import type { Box } from '../mesh/build/generators.ts';
import type { BackendName } from '../methods/backend.ts';
import type { ColourMapName } from '../render/colour-maps.ts';
import type { Range } from '../render/ticks.ts';
import type { Line } from '../run/series.ts';
import type { Summary } from '../run/summary.ts';

export type { Line };
export type Point = readonly [x: number, y: number];

/** A case as text, with the files that the user has given for it. */
export interface Source {
  name: string;
  text: string;
  files: File[];
}

/** What to solve, and on what. */
export interface Order {
  source: Source;
  backend: BackendName | 'auto';
  /** A second scheme to run beside the case's own. */
  compare?: string;
  /** Whether the page has found an adapter. */
  webgpu: boolean;
  /** A larger mesh fails with a failure named `TooLarge`. */
  mostCells?: number;
}

/** What does the solving and the drawing. */
export interface Machine {
  backend: BackendName;
  adapter: string;
  software: boolean;
  drawnBy: 'WebGPU' | 'CPU';
}

export interface Description {
  title: string;
  description: string;
  box: Box;
  cells: number;
  /** The case's `n`, if it has one. */
  size?: number;
  refinements: number;
  end: number;
  fields: (Pick<Field, 'name' | 'label' | 'shown' | 'unit' | 'wetBy'> & { hasExact: boolean })[];
  sliders: Dial[];
  /** The fields that can be painted. The brush adds to some, and sets the rest. */
  brushes: { name: string; label: string; adds: boolean }[];
  /** Whether each field should stay within the range of its data. */
  hasBounds: boolean;
  hasFlow: boolean;
  hasForces: boolean;
  shading?: Shading['kind'];
  /** Those that suit the case, and those in the panes. */
  schemes: { name: string; description: string; family: string }[];
  paneSchemes: string[];
  /** Four coordinates to an edge. */
  boundaries: { name: string; edges: Float64Array }[];
  probes: { name: string; at: Point }[];
  sections: { name: string; line: readonly Point[] }[];
  levees: Point[][];
  notes: string[];
  machine: Machine;
}

/** The part of the plane that a picture shows. */
export interface Sight {
  centre: Point;
  /** CSS pixels to a unit of x and of y. */
  scale: Point;
  /** In device pixels, of which `pixelRatio` make a CSS pixel. */
  width: number;
  height: number;
  pixelRatio: number;
}

/** The field itself, its error against the exact solution, or its difference from the reference. */
export type Quantity = 'value' | 'error' | 'difference';

export interface Subject {
  field: string;
  quantity: Quantity;
}

/** Dry ground in relief, or the gradient of a gas's density as a shadow that is dark at `steepness`. */
export type Shading = { kind: 'terrain' } | { kind: 'schlieren'; steepness: number };

/** The velocity at the middle of each square of a sight, row by row from the top. It is NaN where nothing flows. */
export interface FlowLattice {
  columns: number;
  rows: number;
  velocities: Float32Array;
}

export interface Look extends Subject {
  sight: Sight;
  range: Range;
  colourMap: ColourMapName;
  /** How many lines. */
  contours: number;
  mesh: boolean;
  /** Cells outside these are marked. */
  bounds?: Range;
  shading?: Shading;
  /** Whether the picture is to come with a `FlowLattice`. */
  flow: boolean;
}

export interface Position {
  time: number;
  steps: number;
  /** Spent on stepping so far. */
  seconds: number;
  finished: boolean;
  /** Whether a brush or a slider has changed the run on its way. */
  isAltered: boolean;
  /** The latest time on the timeline. */
  keptUntil: number;
}

export interface Figures {
  position: Position;
  summary: Summary;
  /** By field: one line for each probe. */
  probes: Record<string, Line[]>;
  /** By field: the number of cells that have left its initial range, if any have. */
  outside: Record<string, number>;
  initial: Record<string, Range>;
  /** One line for each section, of the flow of the first conserved quantity. */
  sections: Line[];
  forces: Line[];
}

/** What a change to an open case has led to. */
export interface Revision {
  /** Set if the case was set up again. */
  description?: Description;
  hasRestarted: boolean;
}

/** What a worker says unasked. */
export type News =
  | { type: 'progress'; label: string; fraction?: number }
  | { type: 'lost' }
  | { type: 'recovered'; message: string; machine: Machine };
