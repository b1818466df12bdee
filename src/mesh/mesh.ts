/** Numbers attached to the points or the cells of a mesh; entry i starts at `components * i`. */
export interface DataArray {
  components: number;
  values: Float64Array;
}

/** Convex cells, each with `sidesPerCell` corners. One that has fewer is padded with copies of its first corner. */
export interface Polygons {
  sidesPerCell: number;
  /** Anticlockwise. */
  corners: Uint32Array;
}

/** A triangulation as a file or a generator gives it: in the user's order, in any orientation. */
export interface Triangulation {
  /** x and y of point p at 2p and 2p + 1. */
  points: Float64Array;
  /** The corners of triangle c at 3c, 3c + 1 and 3c + 2. */
  triangles: Uint32Array;
  /** If given, these are the cells, and `cellData` and `cellNumbers` follow them. `triangles` cover the same ground. */
  polygons?: Polygons;
  /** Named edges, as pairs of points. Those that turn out to be interior are ignored. */
  boundaries?: Map<string, Uint32Array>;
  pointData?: Map<string, DataArray>;
  cellData?: Map<string, DataArray>;
  /** The file that messages name. */
  file?: string;
  /** The numbers that the file gives its points and elements, where they do not simply count from 0. */
  pointNumbers?: ArrayLike<number>;
  cellNumbers?: ArrayLike<number>;
  /** What was changed on reading and the user should know, one sentence each. */
  notes?: string[];
  /** The coordinate system that the file names: an EPSG code, a PROJ string or WKT. */
  crs?: string;
  /** Set if the file holds arrays at several times. `pointData` and `cellData` then have those of the first. */
  history?: History;
}

export type Arrays = Record<'pointData' | 'cellData', Map<string, DataArray>>;

export interface History {
  /** Increasing, in seconds. Dates count from 1970. */
  times: number[];
  isDated: boolean;
  /** All of the file's arrays, at the time with this index. */
  arraysAt(index: number): Arrays;
}

/** A run of boundary edges with one name. */
export interface Boundary {
  name: string;
  first: number;
  count: number;
}

/** The name of the boundary edges to which the source gives none. */
export const UNNAMED = 'unnamed';

/** The name of the edges beside hanging nodes. They lie inside the domain, so a case must cover them by name. */
export const HANGING = 'hanging';

/**
 * A mesh ready for solving. Cells follow a space-filling curve and turn anticlockwise.
 * Side k of cell i runs from its corner k to the next, and has the index `sidesPerCell` × i + k.
 */
export interface Mesh {
  cellCount: number;
  /** The most that a cell has. Others are padded with sides of no length, each of which is its own twin. */
  sidesPerCell: number;
  /** By side: the index in `points` of the corner where it starts. */
  corners: Uint32Array;
  /** The source's points, in its order; some may belong to no cell. */
  points: Float64Array;
  /** By side: the same edge as a side of the neighbouring cell, or ~e (negative) for boundary edge e. */
  twins: Int32Array;
  areas: Float64Array;
  /**
   * By side: three times the share of the cell that lies between it and the centroid. The centroid is the mean of the
   * sides' midpoints with these weights. Absent on triangles, where all are 1.
   */
  sideWeights?: Float64Array;
  /** x and y of the centroid of cell i at 2i and 2i + 1. */
  centroids: Float64Array;
  /** By boundary edge: its side. */
  boundarySides: Uint32Array;
  /** These cover the boundary edges in order, without gaps; none is empty. */
  boundaries: Boundary[];
  /** By point: the point that stands for it where periodic sides are joined. Absent if none are. */
  periodicImages?: Uint32Array;
  /** By cell: its index among the source's cells. */
  sourceCells: Uint32Array;
  source: Triangulation;
}

export function cellsOf({ triangles, polygons }: Triangulation): Polygons {
  return polygons ?? { sidesPerCell: 3, corners: triangles };
}

/** The corners of one cell, without its padding. */
export function ringOf({ sidesPerCell, corners }: Polygons, cell: number): number[] {
  const ring = Array.from(corners.subarray(sidesPerCell * cell, sidesPerCell * (cell + 1)));
  return ring.filter((point, k) => k === 0 || point !== ring[0]);
}

/** A triangulation as it is read from a file. */
export type FileTriangulation = Required<Omit<Triangulation, 'polygons' | 'crs' | 'history'>> &
  Pick<Triangulation, 'crs' | 'history'>;
