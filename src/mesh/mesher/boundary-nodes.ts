import { formatPoint, InputError } from '../../errors.ts';
import { type DelaunayMesh, INSERTED } from './delaunay.ts';
import { distance, type Point, type Segment } from './outline.ts';
import { checkMesherCount, GRADING, type SizeField, type Station } from './sizing.ts';

/** The cosine of 44°. The two edges at a sharper corner get the same length. */
const SHARP = 0.72;
/** A stretch of up to this many sizes stays one edge. */
const LONGEST_EDGE = 1.4;

/** Divides each segment into edges of the wanted length. Point s of the mesh is the start of segment s. */
export function divideBoundary(mesh: DelaunayMesh, segments: Segment[], size: SizeField): void {
  const lengths = segments.map(({ from, to }) => distance(from, to));
  const sizes = cornerSizes(segments, lengths, size);
  mesh.sizes.set(sizes);
  // An isosceles cell in a sharp corner shields it, so that refinement does not run into the tip.
  const shields = segments.map(({ from, to, previous }, s) => {
    const back = segments[previous].from;
    const [ux, uy, vx, vy] = [to[0] - from[0], to[1] - from[1], back[0] - from[0], back[1] - from[1]];
    const isSharp = ux * vy > uy * vx && ux * vx + uy * vy > SHARP * lengths[s] * lengths[previous];
    return isSharp ? Math.min(sizes[s], lengths[s] / 3, lengths[previous] / 3) : 0;
  });

  segments.forEach(({ from, to, next }, s) => {
    const length = lengths[s];
    const pointAt = (d: number): Point => [
      from[0] + (to[0] - from[0]) * (d / length),
      from[1] + (to[1] - from[1]) * (d / length),
    ];
    const sizeAt = (d: number) =>
      Math.min(size(...pointAt(d)), sizes[s] + GRADING * d, sizes[next] + GRADING * (length - d));
    const [start, end] = [shields[s], length - shields[next]];
    const cuts = [start, ...spaceEvenly(start, end, sizeAt), end].filter((d) => d > 0 && d < length);
    const stations = cuts.map((d) => {
      const [x, y] = pointAt(d);
      return { x, y, size: sizeAt(d) };
    });
    addStations(mesh, s, stations);
  });
}

/** Adds points, given in order, on the boundary side that starts at a point. Halving keeps the cavities small. */
export function addStations(mesh: DelaunayMesh, start: number, stations: Station[]): void {
  if (stations.length === 0) return;
  const middle = stations.length >> 1;
  const { x, y, size } = stations[middle];
  if (mesh.splitBoundary(mesh.boundarySides[start], x, y, size) !== INSERTED) throw tooNarrow(x, y);
  const added = mesh.pointCount - 1;
  addStations(mesh, start, stations.slice(0, middle));
  addStations(mesh, added, stations.slice(middle + 1));
}

export function tooNarrow(x: number, y: number): InputError {
  return new InputError(
    `The outline all but touches itself near ${formatPoint(x, y)}. Widen or close the gap.`,
  );
}

/** The size at the start of each segment: that of the field, or less near short segments. */
function cornerSizes(segments: Segment[], lengths: number[], size: SizeField): number[] {
  const sizes = segments.map(({ from, previous }, s) =>
    Math.min(size(...from), 1.2 * Math.min(lengths[s], lengths[previous])),
  );
  // Two laps each way carry every limit round its ring.
  for (let lap = 0; lap < 2; lap++) {
    for (let s = 0; s < segments.length; s++) {
      sizes[segments[s].next] = Math.min(sizes[segments[s].next], sizes[s] + GRADING * lengths[s]);
    }
    for (let s = segments.length - 1; s >= 0; s--) {
      sizes[s] = Math.min(sizes[s], sizes[segments[s].next] + GRADING * lengths[s]);
    }
  }
  return sizes;
}

/** The places strictly between start and end that cut the integral of 1 / size into equal parts of about 1. */
export function spaceEvenly(start: number, end: number, sizeAt: (d: number) => number): number[] {
  const places = [start];
  const integrals = [0];
  const integrate = (from: number, to: number) => {
    const middle = (from + to) / 2;
    const part = (to - from) / sizeAt(middle);
    if (part > 0.25) {
      integrate(from, middle);
      integrate(middle, to);
    } else {
      integrals.push(integrals[integrals.length - 1] + part);
      checkMesherCount(places.push(to));
    }
  };
  integrate(start, end);

  const total = integrals[integrals.length - 1];
  const edges = Math.max(1, Math.ceil(total - (LONGEST_EDGE - 1)));
  let i = 0;
  return Array.from({ length: edges - 1 }, (_, cut) => {
    const wanted = (total * (cut + 1)) / edges;
    while (integrals[i + 1] < wanted) i++;
    return (
      places[i] + ((places[i + 1] - places[i]) * (wanted - integrals[i])) / (integrals[i + 1] - integrals[i])
    );
  });
}
