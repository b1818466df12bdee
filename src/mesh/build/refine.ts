import { InputError } from '../../errors.ts';
import { checkCellCount } from '../limits.ts';
import type { DataArray, Mesh, Triangulation } from '../mesh.ts';
import { nextSide, previousSide } from '../triangles.ts';
import { buildMesh } from './build.ts';
import { splitPolygons } from './refine-polygons.ts';

/**
 * Splits every triangle into four similar ones, `times` times. Points keep their indices, and triangle c
 * becomes 4c to 4c + 3. Boundaries keep their names; point data is interpolated and cell data copied.
 * Polygons are split as `splitPolygons` says.
 */
export function refine(source: Triangulation, times: number): Triangulation {
  if (!Number.isInteger(times) || times < 0) {
    throw new InputError(`"refine" must be a whole number of at least 0, not ${times}.`);
  }
  const cells = source.triangles.length / 3;
  checkCellCount(cells && cells * 4 ** times, `Refining ${cells} cells ${times} times`, 'Refine less often.');
  let refined = source;
  // Building first reports a faulty mesh in the file's own numbers.
  for (let level = 0; level < times; level++)
    refined = (refined.polygons ? splitPolygons : split)(buildMesh(refined));
  return refined;
}

function split(mesh: Mesh): Triangulation {
  const { corners, source } = mesh;
  const { midpoints, ends } = numberMidpoints(mesh);

  const triangles = new Uint32Array(4 * corners.length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = 12 * mesh.sourceCells[cell];
    for (let k = 0; k < 3; k++) {
      const side = 3 * cell + k;
      triangles[first + 3 * k] = corners[side];
      triangles[first + 3 * k + 1] = midpoints[side];
      triangles[first + 3 * k + 2] = midpoints[previousSide(side)];
      triangles[first + 9 + k] = midpoints[side];
    }
  }

  const boundaries = new Map<string, Uint32Array>();
  for (const { name, first, count } of mesh.boundaries) {
    if (!source.boundaries?.has(name)) continue;
    const pairs = new Uint32Array(4 * count);
    mesh.boundarySides.subarray(first, first + count).forEach((side, edge) => {
      pairs.set([corners[side], midpoints[side], midpoints[side], corners[nextSide(side)]], 4 * edge);
    });
    boundaries.set(name, pairs);
  }

  return {
    points: interpolate({ components: 2, values: mesh.points }, ends).values,
    triangles,
    boundaries,
    pointData: mapData(source.pointData, (data) => interpolate(data, ends)),
    cellData: mapData(source.cellData, copyToChildren),
    file: source.file,
    notes: source.notes,
  };
}

/** By side, the new point in its middle; and by new point, the two ends of its edge. */
function numberMidpoints(mesh: Mesh): { midpoints: Uint32Array; ends: Uint32Array } {
  const { corners, twins, points, boundarySides } = mesh;
  const midpoints = new Uint32Array(corners.length);
  const ends = new Uint32Array(corners.length + boundarySides.length);
  for (let side = 0, edge = 0; side < corners.length; side++) {
    if (twins[side] >= 0 && twins[side] < side) {
      midpoints[side] = midpoints[twins[side]];
    } else {
      ends[2 * edge] = corners[side];
      ends[2 * edge + 1] = corners[nextSide(side)];
      midpoints[side] = points.length / 2 + edge++;
    }
  }
  return { midpoints, ends };
}

function interpolate({ components, values }: DataArray, ends: Uint32Array): DataArray {
  const extended = new Float64Array(values.length + (components * ends.length) / 2);
  extended.set(values);
  for (let end = 0, i = values.length; end < ends.length; end += 2) {
    for (let k = 0; k < components; k++) {
      extended[i++] = (values[components * ends[end] + k] + values[components * ends[end + 1] + k]) / 2;
    }
  }
  return { components, values: extended };
}

function copyToChildren({ components, values }: DataArray): DataArray {
  const copies = new Float64Array(4 * values.length);
  for (let child = 0; components * child < copies.length; child++) {
    for (let k = 0; k < components; k++)
      copies[components * child + k] = values[components * (child >> 2) + k];
  }
  return { components, values: copies };
}

function mapData(
  arrays: Map<string, DataArray> | undefined,
  change: (data: DataArray) => DataArray,
): Map<string, DataArray> | undefined {
  return arrays && new Map([...arrays].map(([name, data]) => [name, change(data)]));
}
