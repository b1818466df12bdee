// Values by zone: a number for all of some shapes, or one for each from an attribute.
import Flatbush from 'flatbush';
import { InputError, suggest } from '../errors.ts';
import { quote } from '../formats/io/text.ts';
import { linesOf, type Shape } from '../formats/shapes/shape.ts';
import { boxOf } from '../mesh/box.ts';
import { type Point, turn } from '../mesh/mesher/outline.ts';
import { nearestEdgeFinder } from './nearest-edge.ts';
import { inSpace, type Opened } from './opened.ts';
import type { NearestValue, Reading, SpatialField } from './reading.ts';
import type { DataSource } from './schema.ts';
import { attributeCalled, numberIn } from './shape-set.ts';

/** `shapesFor` gives the shapes in the mesh's coordinates. */
export function openZones(name: string, shapesFor: (reading: Reading) => Shape[]): Opened {
  return {
    description: 'a set of shapes',
    keys: ['polygon', 'inside', 'attribute', 'values', 'where', 'fill'],
    read(reading) {
      const shapes = shapesFor(reading);
      return inSpace(zoneField(shapes, valuesOf(shapes, name, reading.source), name, reading), reading);
    },
  };
}

function valuesOf(shapes: Shape[], file: string, { inside, attribute, values }: DataSource): number[] {
  if (attribute === undefined && values === undefined) return shapes.map(() => inside ?? 1);
  if (attribute === undefined || inside !== undefined)
    throw new InputError('give either "inside", or an "attribute" with or without "values".');
  const key = attributeCalled(attribute, shapes, file);
  return shapes.map(({ attributes, label }) => {
    const found = attributes.get(key);
    const value = values
      ? Object.hasOwn(values, `${found}`)
        ? values[`${found}`]
        : Number.NaN
      : numberIn(found);
    if (Number.isFinite(value)) return value;
    if (found === undefined)
      throw new InputError(`${label}: ${quote(key)} is empty. Fill it in, or choose shapes with "where".`);
    const hint = values ? suggest(`${found}`, Object.keys(values)) : '';
    throw new InputError(
      `${label}: ${quote(key)} is ${quote(`${found}`)}, which has no number. Give it one in "values".${hint.startsWith('Did') ? ` ${hint}` : ''}`,
    );
  });
}

/** Where shapes overlap, the last counts. With "fill": "nearest", an open line has no inside, and so can give its value to a levee. */
function zoneField(shapes: Shape[], values: number[], file: string, reading: Reading): SpatialField {
  const { fill, inside, attribute } = reading.source;
  const isArea = ({ kind, paths: [line] }: Shape): boolean =>
    kind === 'polygon' || (kind === 'line' && (fill !== 'nearest' || `${line[0]}` === `${line.at(-1)}`));
  const edges = shapes.flatMap((shape, owner) =>
    linesOf(isArea(shape) ? { ...shape, kind: 'polygon' } : shape).flatMap((line) =>
      line.map((from, k) => ({ from, to: line[k + 1] ?? from, owner })),
    ),
  );
  const index = new Flatbush(edges.length);
  for (const { from, to } of edges) index.add(...boxOf([...from, ...to]));
  index.finish();
  let nearestEdge: ReturnType<typeof nearestEdgeFinder> | undefined;
  const nearest: NearestValue = (x, y) => {
    nearestEdge ??= nearestEdgeFinder(
      Float64Array.from(edges.flatMap(({ from, to }) => [...from, ...to])),
      new Uint32Array(2 * edges.length).map((_, end) => end),
    );
    const { edge, distance } = nearestEdge(x, y);
    return { value: values[edges[edge].owner], distance: isArea(shapes[edges[edge].owner]) ? distance : 0 };
  };
  return (scope) => {
    const place: Point = [scope.x, scope.y];
    // A ray to the east leaves the shapes that hold the place an odd number of times.
    const holders = new Set<number>();
    for (const at of index.search(scope.x, scope.y, Infinity, scope.y)) {
      const { from, to, owner } = edges[at];
      const rises = to[1] > scope.y;
      if (rises === from[1] > scope.y || rises !== turn(from, to, place) > 0 || !isArea(shapes[owner]))
        continue;
      if (!holders.delete(owner)) holders.add(owner);
    }
    if (holders.size > 0) return values[Math.max(...holders)];
    if (fill === undefined && inside === undefined && attribute === undefined) return reading.fill(0);
    return reading.missing(file, scope, 'no shape holds that place', nearest);
  };
}
