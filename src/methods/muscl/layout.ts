import { peakFields, valueCountOf } from '../../equations/equation.ts';
import type { Problem } from '../backend.ts';

/** Planes start on multiples of this, so that neighbouring invocations read whole cache lines. */
export const ALIGNMENT = 64;

export function aligned(count: number): number {
  return Math.ceil(count / ALIGNMENT) * ALIGNMENT;
}

/** A stretch of a buffer that holds `rows` rows of `width` numbers, `pitch` words apart. */
export interface Region {
  buffer: 'state' | 'remainders' | 'records';
  firstWord: number;
  rows: number;
  width: number;
  pitch: number;
}

export type Part = 'state' | 'remainders' | 'ledger' | 'peaks' | 'rates';

/** Where things lie in the buffers of shaders/methods/muscl/common.wgsl. Counts are in elements unless named words. */
export class Layout {
  readonly cells: number;
  readonly edges: number;
  readonly stride: number;
  readonly edgeStride: number;
  readonly stateWidth: number;
  /** A vec3f takes four words. */
  readonly stateWords: number;
  readonly valueWords: number;
  /** Whether `values` is the same buffer as `state`, as it is for a plain scalar equation. */
  readonly stateIsValues: boolean;
  readonly sourceLedger: number;
  readonly stateCopy: number;
  readonly valuesCopy: number;
  readonly peaks: number;

  constructor({ mesh, model }: Pick<Problem, 'mesh' | 'model'>) {
    this.cells = mesh.cellCount;
    this.edges = mesh.boundarySides.length;
    // An odd multiple keeps the planes from competing for the same cache sets.
    this.stride = aligned(this.cells) | ALIGNMENT;
    this.edgeStride = aligned(this.edges);
    this.stateWidth = model.conserved.length;
    this.stateWords = this.stateWidth === 3 ? 4 : this.stateWidth;
    this.valueWords = valueCountOf(model);
    this.stateIsValues = model.valueCount === undefined;
    this.sourceLedger = this.stride + this.edgeStride;
    this.stateCopy = this.sourceLedger + (model.hasSource ? this.stride : 0);
    this.valuesCopy = this.stateIsValues ? this.stateCopy : this.sourceLedger;
    this.peaks = peakFields(model).length;
  }

  /** The regions that make up a part of the contents, or the rates, when `copy` holds the current state. */
  regions(part: Part, copy: number): Region[] {
    const inState = (first: number, rows: number): Region => ({
      buffer: 'state',
      firstWord: (copy * this.stateCopy + first) * this.stateWords,
      rows,
      width: this.stateWidth,
      pitch: this.stateWords,
    });
    const record = (plane: number): Region => ({
      buffer: 'records',
      firstWord: plane * this.stride,
      rows: this.cells,
      width: 1,
      pitch: 1,
    });
    if (part === 'state') return [inState(0, this.cells)];
    if (part === 'remainders')
      return [{ ...inState(0, this.cells), buffer: part, firstWord: copy * this.stride * this.stateWords }];
    if (part === 'rates') return [record(this.peaks)];
    if (part === 'peaks') return Array.from({ length: this.peaks }, (_, plane) => record(plane));
    const sources = this.stateCopy > this.sourceLedger ? [inState(this.sourceLedger, this.cells)] : [];
    return [inState(this.stride, this.edges), ...sources];
  }

  cellRegions(part: Part, cells: readonly number[], copy: number): Region[] {
    const [all] = this.regions(part, copy);
    return cells.map((cell) => ({ ...all, firstWord: all.firstWord + cell * all.pitch, rows: 1 }));
  }
}

export function wordsIn(region: Region): number {
  return region.rows * region.pitch;
}

/** Joins the regions' rows into one array; `wordsOf` gives each region's words. */
export function unpack(
  regions: Region[],
  wordsOf: (region: Region, index: number) => Float32Array,
): Float64Array {
  const joined = new Float64Array(regions.reduce((sum, { rows, width }) => sum + rows * width, 0));
  let at = 0;
  regions.forEach((region, index) => {
    const words = wordsOf(region, index);
    for (let row = 0; row < region.rows; row++) {
      for (let i = 0; i < region.width; i++) joined[at++] = words[row * region.pitch + i];
    }
  });
  return joined;
}

/** The inverse of `unpack`: hands each region's words to `store`. */
export function pack(
  regions: Region[],
  joined: Float64Array,
  store: (region: Region, words: Float32Array<ArrayBuffer>) => void,
): void {
  let at = 0;
  for (const region of regions) {
    const words = new Float32Array(wordsIn(region));
    for (let row = 0; row < region.rows; row++) {
      for (let i = 0; i < region.width; i++) words[row * region.pitch + i] = joined[at++];
    }
    store(region, words);
  }
}
