import { type Connection, USAGE } from '../../engine/gpu/connection.ts';
import { boundingBox } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { cellOf, isPadding, nextSide } from '../../mesh/sides.ts';
import { fanTriangles, meansAroundPoints } from '../../render/cells.ts';

/** Steps across the mesh. The camera stays over the mesh, so differences fit in an i32. */
const LATTICE_STEPS = 2 ** 30;

interface Triangles {
  corners: GPUBuffer;
  cornersPerCell: number;
}

/** A mesh on the device, as shaders/view reads it. */
export class GpuMesh {
  readonly points: GPUBuffer;
  readonly corners: GPUBuffer;
  /** The triangles of locate.wgsl: a triangle's own, or one from each side of a polygon to its centroid. */
  readonly pieces: Triangles;
  /** The triangles that contours cross. */
  readonly fan: Triangles;
  /** The length of one step of the lattice. */
  readonly step: number;
  private readonly origin: number[];
  private readonly connection: Connection;
  private readonly mesh: Mesh;
  private tables?: GPUBuffer[];

  constructor(connection: Connection, mesh: Mesh) {
    const [x0, y0, x1, y1] = boundingBox(mesh);
    this.connection = connection;
    this.mesh = mesh;
    this.origin = [x0, y0];
    this.step = Math.max(x1 - x0, y1 - y0) / LATTICE_STEPS;
    const { corners, points, centroids, sidesPerCell } = mesh;
    this.corners = this.table('corners', corners, GPUBufferUsage.INDEX);
    const places = new Float64Array(points.length + (sidesPerCell > 3 ? centroids.length : 0));
    places.set(points);
    this.pieces = this.fan = { corners: this.corners, cornersPerCell: 3 };
    if (sidesPerCell > 3) {
      places.set(centroids, points.length);
      const pieces = new Uint32Array(3 * corners.length);
      corners.forEach((point, side) => {
        pieces.set([point, corners[nextSide(mesh, side)], points.length / 2 + cellOf(mesh, side)], 3 * side);
      });
      this.pieces = { corners: this.table('pieces', pieces), cornersPerCell: 3 * sidesPerCell };
      this.fan = {
        corners: this.table('fan', fanTriangles(mesh), GPUBufferUsage.INDEX),
        cornersPerCell: 3 * (sidesPerCell - 2),
      };
    }
    this.points = this.table('points', this.onLattice(places));
  }

  /** Coordinates x, y, x, y, ... as the bits of integers. */
  onLattice(coordinates: ArrayLike<number>): Uint32Array {
    const words = new Uint32Array(coordinates.length);
    for (let i = 0; i < words.length; i++)
      words[i] = Math.round((coordinates[i] - this.origin[i & 1]) / this.step);
    return words;
  }

  /** The `places`, `firstShares` and `shares` of contours.wgsl, made when first needed. */
  get contourTables(): GPUBuffer[] {
    if (this.tables) return this.tables;
    const { mesh } = this;
    const { corners, areas, points } = mesh;
    const starts = new Uint32Array(points.length / 2 + 1);
    const totals = new Float64Array(points.length / 2);
    corners.forEach((point, corner) => {
      if (isPadding(mesh, corner)) return;
      starts[point]++;
      totals[point] += areas[cellOf(mesh, corner)];
    });
    for (let point = 1; point < starts.length; point++) starts[point] += starts[point - 1];
    const shares = new Uint32Array(2 * corners.length);
    const weights = new Float32Array(shares.buffer);
    corners.forEach((point, corner) => {
      if (isPadding(mesh, corner)) return;
      const at = 2 * --starts[point];
      shares[at] = cellOf(mesh, corner);
      weights[at + 1] = areas[cellOf(mesh, corner)] / totals[point];
    });
    const places = this.onLattice(meansAroundPoints(this.mesh, areas).places);
    this.tables = [
      this.table('places', places),
      this.table('firstShares', starts),
      this.table('shares', shares),
    ];
    return this.tables;
  }

  private table(label: string, words: Uint32Array, usage = 0): GPUBuffer {
    const buffer = this.connection.buffer(label, words.length, USAGE.storage | usage);
    this.connection.upload(buffer, 0, words as Uint32Array<ArrayBuffer>);
    return buffer;
  }
}

/** Binds resources in order, from binding 0. */
export function bindInOrder(
  device: GPUDevice,
  layout: GPUBindGroupLayout,
  resources: (GPUBuffer | GPUTextureView | undefined)[],
): GPUBindGroup {
  const entries = resources.flatMap((resource, binding) =>
    resource ? [{ binding, resource: resource instanceof GPUBuffer ? { buffer: resource } : resource }] : [],
  );
  return device.createBindGroup({ layout, entries });
}
