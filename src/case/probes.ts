// Where a case looks at its solution: probes and sections.
import type { CaseData } from '../data/case-data.ts';
import type { Context } from '../equations/equation.ts';
import { formatPoint, InputError } from '../errors.ts';
import { linesOf, type Shape } from '../formats/shapes/shape.ts';
import { edgesCutBy } from '../mesh/cut.ts';
import { cellLocator } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { distance, nearestOn, type Point } from '../mesh/mesher/outline.ts';
import { cellOf, nextSide } from '../mesh/sides.ts';
import { Sections } from '../methods/sections.ts';
import type { Case } from './schema.ts';

type ProbeFile = Extract<Case['probes'], { file: string }>;

export interface Probe {
  cell: number;
  at: Point;
}

const NAMING = /^(name|id|label|station|site|gauge|gage|probe|point)([_ ]?(name|id|no))?$/i;
/** A surveyed place may lie this many edges' lengths beyond the boundary: on the wall of a house, for instance. */
const BEYOND = 1;

export const isProbeFile = (probes: Case['probes']): probes is ProbeFile => typeof probes?.file === 'string';

export async function readProbes(
  { probes = {} }: Case,
  context: Context,
  data?: CaseData,
): Promise<Map<string, Probe>> {
  const { formulas, locate } = context;
  if (!isProbeFile(probes)) {
    const entries = Object.entries(probes).map(([name, place]): [string, Probe] => {
      const where = `probes.${name}`;
      return [name, { cell: locate(place, where), at: formulas.places([place], () => where)[0] }];
    });
    return new Map(entries);
  }
  const { attributeCalled } = await import('../data/shape-set.ts');
  const shapes = (data as CaseData).shapes('probes');
  const key =
    probes.name === undefined
      ? [...shapes[0].attributes.keys()].find((name) => NAMING.test(name))
      : attributeCalled(probes.name, shapes, 'probes.name');
  const found = new Map<string, Probe>();
  for (const { shape, ...probe } of placesOnMesh(shapes, 'probes', context)) {
    const name = `${shape.attributes.get(key ?? '') ?? shapes.indexOf(shape) + 1}`;
    if (found.has(name) || name === '__proto__')
      throw new InputError(
        `probes: ${shape.label}: the name "${name}" is in use. Change it, or choose another column with "name".`,
      );
    found.set(name, probe);
  }
  return found;
}

/** The cells of some points from a file. Those that lie off the mesh are left out, with a note. */
export function placesOnMesh(
  shapes: Shape[],
  where: string,
  { mesh, note }: Context,
): (Probe & { shape: Shape })[] {
  const other = shapes.find(({ kind }) => kind !== 'point');
  if (other) throw new InputError(`${where}: ${other.label} is a ${other.kind}, and points are needed.`);
  const locate = cellLocator(mesh);
  const places = shapes.map((shape) => {
    const [[at]] = shape.paths;
    const cell = locate(...at);
    return { shape, at, cell: cell >= 0 ? cell : cellBeside(mesh, at) };
  });
  const lost = places.filter(({ cell }) => cell < 0);
  if (lost.length === places.length)
    throw new InputError(`${where}: none of the points lies on the mesh. Check their coordinates.`);
  if (lost.length > 0)
    note(
      `Points of ${where} that lie off the mesh (${lost.length}), such as ${formatPoint(...lost[0].at)} in ${lost[0].shape.label}, were left out.`,
    );
  return places.filter(({ cell }) => cell >= 0);
}

function cellBeside(mesh: Mesh, place: Point): number {
  const cornerAt = (side: number): Point => [
    mesh.points[2 * mesh.corners[side]],
    mesh.points[2 * mesh.corners[side] + 1],
  ];
  let [found, least] = [-1, Infinity];
  for (const side of mesh.boundarySides) {
    const [from, to] = [cornerAt(side), cornerAt(nextSide(mesh, side))];
    const gap = distance(nearestOn(from, to, place), place);
    if (gap < least && gap <= BEYOND * distance(from, to)) [found, least] = [cellOf(mesh, side), gap];
  }
  return found;
}

export function readSections({ sections = {} }: Case, { mesh, formulas }: Context): Sections | undefined {
  const cuts = Object.entries(sections).map(([name, source]) => {
    const where = `sections.${name}`;
    const edges = formulas
      .shapes(source, where)
      .flatMap(linesOf)
      .flatMap((line) => edgesCutBy(mesh, line));
    if (edges.length > 0) return [name, edges] as const;
    throw new InputError(
      `${where}: this line parts no two cells of the mesh. Check its coordinates, or make it longer.`,
    );
  });
  return cuts.length > 0 ? new Sections(new Map(cuts), mesh.boundarySides.length) : undefined;
}
