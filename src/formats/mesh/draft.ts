import { InputError } from '../../errors.ts';
import { List } from '../../lists.ts';
import { MAX_CELLS } from '../../mesh/limits.ts';
import type { DataArray, History } from '../../mesh/mesh.ts';
import { MAX_POINTS } from '../io/limits.ts';

/** The end of every message that refuses a three-dimensional mesh. */
export const ONLY_2D = 'This is a 3D mesh, and Trislope solves in the plane: mesh a flat surface instead.';

/** A mesh as a reader finds it: polygons that refer to nodes by the file's own numbers. */
export class Draft {
  readonly file: string;
  readonly pointNumbers = new List(Uint32Array);
  readonly xy = new List(Float64Array);
  readonly z = new List(Float64Array);
  readonly cellNumbers = new List(Uint32Array);
  /** The corners of cell c are those from `starts[c]` up to `starts[c + 1]`. */
  readonly corners = new List(Uint32Array);
  readonly starts = new List(Uint32Array);
  /** By cell: its physical group, material or label. */
  readonly regions = new List(Float64Array);
  readonly edges = new Map<string, List<Uint32Array>>();
  readonly pointData = new Map<string, DataArray>();
  readonly cellData = new Map<string, DataArray>();
  readonly notes: string[] = [];
  higherOrderCells = 0;
  /** Whether the format defines z as a height over the plane, so that no slope makes the mesh 3D. */
  zIsElevation = false;
  crs?: string;
  /** The arrays that change with time. Those that do not are in `pointData` and `cellData`. */
  history?: History;

  constructor(file: string) {
    this.file = file;
    this.starts.push(0);
  }

  fail(message: string): never {
    throw new InputError(`${this.file}: ${message}`);
  }

  addPoint(number: number, x: number, y: number, z = 0): void {
    if (!Number.isFinite(x + y + z))
      this.fail(`node ${number} is at (${x}, ${y}, ${z}). Give it finite coordinates.`);
    if (this.z.length === MAX_POINTS) this.fail(`the limit is ${MAX_POINTS} nodes. Use a coarser mesh.`);
    this.pointNumbers.push(number);
    this.xy.push(x);
    this.xy.push(y);
    this.z.push(z);
  }

  addCorner(node: number): void {
    this.corners.push(node);
  }

  /** Makes a cell of the corners added since the last one. */
  endCell(number: number, region = 0): void {
    if (this.cellNumbers.length === MAX_CELLS)
      this.fail(`the limit is ${MAX_CELLS} cells. Use a coarser mesh.`);
    this.starts.push(this.corners.length);
    this.cellNumbers.push(number);
    this.regions.push(region);
  }

  /** Names each side whose two nodes both have a code. The sides inside the mesh lose those names later. */
  nameSidesBy(labelOf: (from: number, to: number) => string | number): void {
    const [corners, starts] = [this.corners.view(), this.starts.view()];
    for (let cell = 0; cell + 1 < starts.length; cell++) {
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        const to = corners[at + 1 < starts[cell + 1] ? at + 1 : starts[cell]];
        this.addEdge(labelOf(corners[at], to), corners[at], to);
      }
    }
  }

  /** Names an edge. The label 0 is every format's way of giving no name. */
  addEdge(label: string | number, from: number, to: number): void {
    if (label === 0) return;
    const edges = this.edges.get(`${label}`) ?? new List(Uint32Array);
    if (edges.length === 0) this.edges.set(`${label}`, edges);
    edges.push(from);
    edges.push(to);
  }
}
