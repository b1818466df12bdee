// From a case's outline, holes, breaklines and size to a mesh.
import { fitsOnGlobe, type Georeference } from '../data/georeference.ts';
import type { Numeric, ShapeSource, Shapes } from '../data/schema.ts';
import { newScope } from '../equations/inputs.ts';
import { InputError } from '../errors.ts';
import { linesOf, type Shape } from '../formats/shapes/shape.ts';
import { evaluator } from '../formula/evaluate.ts';
import { type Box, boxOf } from '../mesh/box.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import { meshOutline, type Outline, type Point } from '../mesh/mesher/index.ts';
import { encloses, Overlap, readOutline } from '../mesh/mesher/outline.ts';
import type { SizeField } from '../mesh/mesher/sizing.ts';
import type { CaseFile } from './case-file.ts';
import { CaseFormulas, SPACE } from './formulas.ts';
import { loadData } from './load-data.ts';
import type { Circle, MeshSpec } from './schema.ts';

/** In sizes. Holes that are merged at all are merged across gaps as wide as this. */
const CLOSED_GAP = 1 / 20;
/** Of a circle. */
const [FEWEST_CORNERS, MOST_CORNERS] = [12, 100_000];

export async function meshedOutline(
  spec: MeshSpec,
  file: CaseFile,
  map: Georeference,
): Promise<Triangulation> {
  const { size = 1, holes = [], breaklines = [] } = spec;
  const [outline, ...courtyards] = await outerRings(spec, file, map);
  map.box = boxOf(outline.flat());
  const { levees = [] } = file.spec.equation as { levees?: { line: Shapes }[] };
  const lines = [
    ...listed(breaklines, 'mesh.breaklines'),
    ...levees.map(({ line }, i): Entry => [`equation.levees[${i}].line`, line]),
  ];
  const entries = listed(holes, 'mesh.holes');
  // Through a constant, the size may follow data: the depth, for instance.
  const parts = {
    ...Object.fromEntries([...entries.filter(([, source]) => !isCircle(source)), ...lines]),
    'mesh.size': size,
    constants: typeof size === 'string' && file.spec.constants,
  };
  const formulas = new CaseFormulas(file.spec, await loadData(file, { map, end: 0 }, parts), map);
  const sizeAt = evaluator(formulas.expression(size, 'mesh.size', SPACE));
  const scope = newScope();
  const field: SizeField = (x, y) => {
    scope.x = x;
    scope.y = y;
    return sizeAt(scope);
  };

  const names = spec.holeNames ?? [];
  if (names.length > entries.length)
    throw new InputError(
      `mesh.holeNames: there are ${names.length} hole names for ${entries.length} holes. Remove the rest.`,
    );
  const named = entries.flatMap(([where, source], i) => {
    const name = names[i] ?? ('file' in source ? 'holes' : `hole${i + 1}`);
    if (isCircle(source)) return [{ ring: circleRing(source, where, formulas, field), name }];
    return formulas.shapes(source, where).map((shape) => ({ ring: ringsOf(shape, where)[0], name }));
  });
  const request: Outline = {
    outline,
    sides: spec.sides,
    holes: [...named.map(({ ring }) => ring), ...courtyards],
    holeNames: [...named.map(({ name }) => name), ...courtyards.map(() => 'holes')],
    breaklines: lines.flatMap(([where, source]) => formulas.shapes(source, where).flatMap(linesOf)),
  };
  const isFromFiles = entries.some(([, source]) => 'file' in source);
  const { notes = [], ...merged } =
    isFromFiles || overlaps(request) ? await mergedHoles(request, field) : { ...request, notes: [] };
  const source = meshOutline({ ...merged, size: field });
  return { ...source, notes: [...notes, ...(source.notes ?? [])] };
}

type Entry<Source = Shapes> = [where: string, source: Source];

const isCircle = (source: Shapes | Circle): source is Circle => 'radius' in source;

/** A regular polygon whose sides are no longer than the size anywhere on it. It is as symmetric as a square. */
function circleRing({ at, radius }: Circle, where: string, formulas: CaseFormulas, size: SizeField): Point[] {
  const [[x, y]] = formulas.places([at], () => `${where}.at`);
  const r = formulas.positive(radius, `${where}.radius`);
  const ringOf = (corners: number): Point[] =>
    Array.from({ length: corners }, (_, k) => {
      const angle = (2 * Math.PI * k) / corners;
      // The last digit of a sine differs between JavaScript engines, and so would the mesh.
      return [x + r * Math.fround(Math.cos(angle)), y + r * Math.fround(Math.sin(angle))];
    });
  const shortest = Math.min(...ringOf(FEWEST_CORNERS).map((corner) => size(...corner)));
  const quarter = shortest > 0 ? Math.ceil((Math.PI * r) / (2 * shortest)) : 0;
  return ringOf(Math.min(Math.max(4 * quarter, FEWEST_CORNERS), MOST_CORNERS));
}

function listed<Source>(given: Source[] | ShapeSource, where: string): Entry<Source | ShapeSource>[] {
  return Array.isArray(given) ? given.map((source, i) => [`${where}[${i}]`, source]) : [[where, given]];
}

function ringsOf({ paths, label }: Shape, where: string): Point[][] {
  if (paths[0].length >= 3) return paths;
  throw new InputError(
    `${where}: ${label === where ? 'this' : label} has ${paths[0].length} points, and a polygon needs at least 3.`,
  );
}

/** The outline, and then any holes of its own. One in degrees is projected, and settles the map. */
async function outerRings(
  { outline = [], project }: MeshSpec,
  file: CaseFile,
  map: Georeference,
): Promise<Point[][]> {
  const where = 'mesh.outline';
  const wanted = map.crs;
  const data = await loadData(file, { map, end: 0 }, { [where]: outline });
  const { extent, crs } = data?.shapeSet(where).files[0] ?? {
    extent: inlineExtent(outline as [Numeric, Numeric][], file),
  };
  // Nothing says that a list of corners is on a map, unless the case names a system.
  const isInDegrees =
    crs?.isGeographic ?? ((data !== undefined || wanted !== undefined) && (await mayBeDegrees(extent)));
  if (project !== undefined || (isInDegrees && !wanted)) {
    if (!fitsOnGlobe(extent))
      throw new InputError('mesh.project: the outline is not in degrees. Remove the projection.');
    const [{ chooseProjection }, { settleProjected }] = await Promise.all([
      import('../formats/mesh/degrees.ts'),
      import('./place-mesh.ts'),
    ]);
    await settleProjected(map, await chooseProjection(extent, project ?? 'utm'));
    map.notes.add(`The outline was projected to metres with "${map.crs?.definition}".`);
  } else if (!isInDegrees && !data) map.box = extent;
  const shapes = new CaseFormulas(file.spec, data, map).shapes(outline, where);
  if (shapes.length === 1) return ringsOf(shapes[0], where);
  throw new InputError(
    `${where}: there are ${shapes.length} shapes, and an outline is one polygon. Choose it with "where".`,
  );
}

function inlineExtent(corners: [Numeric, Numeric][], { spec }: CaseFile): Box {
  return boxOf(new CaseFormulas(spec).places(corners, (i) => `mesh.outline[${i}]`).flat());
}

/** A drawing of some units across may lie anywhere, but few studies span five degrees. */
async function mayBeDegrees(extent: Box): Promise<boolean> {
  const { looksLikeDegrees } = await import('../formats/mesh/degrees.ts');
  return (
    Math.max(extent[2] - extent[0], extent[3] - extent[1]) < 5 &&
    looksLikeDegrees({ points: Float64Array.from(extent) })
  );
}

function overlaps(request: Outline): boolean {
  try {
    readOutline(request);
    return false;
  } catch (error) {
    if (error instanceof Overlap) return true;
    throw error;
  }
}

async function mergedHoles(request: Outline, size: SizeField): Promise<Outline & { notes: string[] }> {
  const { mergeHoles } = await import('../mesh/mesher/merge-holes.ts');
  const corners = (request.holes ?? [])
    .map(([first]) => first)
    .filter((corner) => encloses(request.outline, corner));
  const smallest = [...corners, request.outline[0]].reduce(
    (least, corner) => Math.min(least, size(...corner)),
    Infinity,
  );
  return mergeHoles(request, smallest > 0 && smallest < Infinity ? CLOSED_GAP * smallest : 0);
}
