// What a first case needs to know of a mesh that comes without one.
import type { CaseFile } from '../../case/case-file.ts';
import { loadMesh } from '../../case/load-mesh.ts';
import type { Case } from '../../case/schema.ts';
import { DEGREES_NOTE } from '../../formats/mesh/degrees.ts';
import { type Box, boxOf } from '../../mesh/box.ts';
import { buildMesh } from '../../mesh/build/build.ts';
import { type Boundary, HANGING, type Mesh } from '../../mesh/mesh.ts';
import { distance, nearestOn, type Point } from '../../mesh/mesher/outline.ts';
import { describeMesh, type MeshDescription } from '../../mesh/quality.ts';
import { nextSide, scaledNormal, sideLength } from '../../mesh/sides.ts';
import { edgesOf } from './describe.ts';
import { readGiven } from './source.ts';

/** So many cells and boundary edges are enough to find a place far from all walls. */
const MOST_SAMPLES = 3000;
/** Arrays that hold a bed, with the sign that makes heights of them. */
const BEDS: [RegExp, number][] = [
  [/^(bed|bottom|fond|elevation|z)$/i, 1],
  [/^(depth|bathymetry)$/i, -1],
];

export interface SurveyedBoundary {
  name: string;
  length: number;
  box: Box;
  /** The mean of the outward normal. Its length is 1 for a straight boundary, and 0 for a closed one. */
  normal: Point;
  /** Whether it lies round a hole. */
  isInner: boolean;
}

export interface Survey {
  mesh: Case['mesh'];
  quality: MeshDescription;
  boundaries: SurveyedBoundary[];
  /** The largest circle that fits inside, roughly. */
  room: { centre: Point; radius: number };
  /** With the heights that a tenth, a half and nine tenths of it lie below. */
  bed?: { array: string; sign: number; heights: number[] };
}

/** Surveys the first of these that is a mesh. */
export async function surveyMesh(candidates: Case['mesh'][], files: File[]): Promise<Survey> {
  const build = async (mesh: Case['mesh']): Promise<Mesh> =>
    buildMesh(
      (
        await loadMesh({
          spec: { mesh, equation: {} },
          path: 'case.jsonc',
          readFile: readGiven(files),
        } as CaseFile)
      ).source,
    );
  const failures: unknown[] = [];
  for (const given of candidates) {
    try {
      const plain = await build(given);
      const needs = {
        ...(plain.source.notes?.includes(DEGREES_NOTE) && { project: 'utm' }),
        ...(plain.boundaries.some(({ name }) => name === HANGING) && { polygons: true }),
      };
      if (typeof given !== 'string' || Object.keys(needs).length === 0) return survey(plain, given);
      return survey(await build({ file: given, ...needs }), { file: given, ...needs });
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}

function survey(mesh: Mesh, spec: Case['mesh']): Survey {
  const isOnHole = holeFinder(mesh);
  const surveyed = (boundary: Boundary): SurveyedBoundary => {
    const sides = [...mesh.boundarySides.subarray(boundary.first, boundary.first + boundary.count)];
    const sum = (of: (side: number) => number): number => sides.reduce((total, side) => total + of(side), 0);
    const length = sum((side) => sideLength(mesh, side));
    return {
      name: boundary.name,
      length,
      box: boxOf(edgesOf(mesh, boundary)),
      normal: [
        sum((side) => scaledNormal(mesh, side, 0)) / length,
        sum((side) => scaledNormal(mesh, side, 1)) / length,
      ],
      isInner: sides.every(isOnHole),
    };
  };
  return {
    mesh: spec,
    quality: describeMesh(mesh),
    boundaries: mesh.boundaries.map(surveyed),
    room: roomIn(mesh),
    bed: bedOf(mesh),
  };
}

function endsOf(mesh: Mesh, side: number): Point[] {
  return [side, nextSide(mesh, side)].map((corner) => [
    mesh.points[2 * mesh.corners[corner]],
    mesh.points[2 * mesh.corners[corner] + 1],
  ]);
}

/** The boundary runs clockwise round a hole. */
function holeFinder(mesh: Mesh): (side: number) => boolean {
  const starting = new Map([...mesh.boundarySides].map((side) => [mesh.corners[side], side]));
  const isHole = new Map<number, boolean>();
  for (const first of mesh.boundarySides) {
    const loop = new Set<number>();
    const [[x, y]] = endsOf(mesh, first);
    let twiceArea = 0;
    for (let side: number | undefined = first; side !== undefined && !isHole.has(side) && !loop.has(side); ) {
      const [a, b] = endsOf(mesh, side);
      twiceArea += (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
      loop.add(side);
      side = starting.get(mesh.corners[nextSide(mesh, side)]);
    }
    for (const side of loop) isHole.set(side, twiceArea < 0);
  }
  return (side) => isHole.get(side) === true;
}

function roomIn(mesh: Mesh): Survey['room'] {
  const every = (count: number): number => Math.ceil(count / MOST_SAMPLES);
  const walls = [...mesh.boundarySides]
    .filter((_, edge, all) => edge % every(all.length) === 0)
    .map((side) => endsOf(mesh, side));
  let room: Survey['room'] = { centre: [0, 0], radius: 0 };
  for (let cell = 0; cell < mesh.cellCount; cell += every(mesh.cellCount)) {
    const centre: Point = [mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]];
    let radius = Number.POSITIVE_INFINITY;
    for (const [from, to] of walls) {
      radius = Math.min(radius, distance(nearestOn(from, to, centre), centre));
      if (radius <= room.radius) break;
    }
    if (radius > room.radius) room = { centre, radius };
  }
  return room;
}

function bedOf({ source }: Mesh): Survey['bed'] {
  for (const [pattern, sign] of BEDS) {
    for (const [array, { values, components }] of source.pointData ?? []) {
      if (components > 1 || !pattern.test(array) || !values.every(Number.isFinite)) continue;
      const sorted = Float64Array.from(values, (value) => sign * value).sort();
      const heights = [0.1, 0.5, 0.9].map((share) => sorted[Math.floor(share * sorted.length)]);
      if (heights[0] < heights[2]) return { array, sign, heights };
    }
  }
  return undefined;
}
