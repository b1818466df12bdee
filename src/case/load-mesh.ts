import { Georeference } from '../data/georeference.ts';
import { InputError } from '../errors.ts';
import { siblingPath } from '../formats/io/files.ts';
import { linesOf } from '../formats/shapes/shape.ts';
import { parseCrs } from '../geo/crs.ts';
import { boxOf } from '../mesh/box.ts';
import { generate } from '../mesh/build/generators.ts';
import { refine } from '../mesh/build/refine.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import type { CaseFile } from './case-file.ts';
import { CaseFormulas } from './formulas.ts';
import { loadData } from './load-data.ts';
import type { MeshSpec } from './schema.ts';

/** The keys that go with each way of getting a mesh; the first of them is needed. */
const KINDS = {
  file: ['file', 'project'],
  generate: ['n', 'generate', 'box', 'seed'],
  outline: ['size', 'outline', 'holes', 'breaklines', 'sides', 'holeNames', 'project'],
} as const;

export interface LoadedMesh {
  source: Triangulation;
  map: Georeference;
}

export async function loadTriangulation(file: CaseFile): Promise<Triangulation> {
  const { source, map } = await loadMesh(file);
  const crs = map.crs && (map.crs.epsg ? map.crs.name : map.crs.definition);
  return { ...source, crs, notes: [...(source.notes ?? []), ...map.notes] };
}

/** Reads or makes the cells that a case asks for, unless they are `given`. */
export async function loadMesh(file: CaseFile, given?: Triangulation): Promise<LoadedMesh> {
  const map = await mapOf(file);
  if (given) return { source: given, map: Object.assign(map, { box: boxOf(given.points) }) };
  const formulas = new CaseFormulas(file.spec);
  const spec = typeof file.spec.mesh === 'string' ? { file: file.spec.mesh } : file.spec.mesh;
  const kind = kindOf(spec);
  const times = formulas.whole(spec.refine ?? 0, 'mesh.refine', 0);
  const plain =
    kind === 'file'
      ? await fromFile(spec, file, map)
      : kind === 'generate'
        ? generated(spec, formulas)
        : await (await import('./mesh-outline.ts')).meshedOutline(spec, file, map);
  map.box = boxOf(plain.points);
  const source = spec.boundaries ? await withStretches(plain, spec.boundaries, file, map) : plain;
  return { source: times > 0 ? refine(source, times) : source, map };
}

async function mapOf({ spec: { crs: text, mesh } }: CaseFile): Promise<Georeference> {
  const map = new Georeference();
  if (text === undefined) return map;
  const crs = await parseCrs(text).catch((error: Error) => {
    throw new InputError(`crs: ${error.message}`);
  });
  if (!crs.isGeographic) await map.settle(crs);
  else if (typeof mesh === 'string' || mesh.project === undefined)
    throw new InputError(
      `crs: ${crs.name} is in degrees, and a run needs metres. Add "project": "utm" to the mesh, or name a projected system here.`,
    );
  return map;
}

async function withStretches(
  source: Triangulation,
  boundaries: NonNullable<MeshSpec['boundaries']>,
  file: CaseFile,
  map: Georeference,
): Promise<Triangulation> {
  const { nameStretches } = await import('../mesh/build/name-stretch.ts');
  const formulas = new CaseFormulas(
    file.spec,
    await loadData(file, { map, end: 0 }, { 'mesh.boundaries': boundaries }),
    map,
  );
  const lines = Object.entries(boundaries).map(
    ([name, line]) => [name, formulas.shapes(line, `mesh.boundaries.${name}`).flatMap(linesOf)] as const,
  );
  return nameStretches(source, new Map(lines));
}

function kindOf(spec: MeshSpec): keyof typeof KINDS {
  const kinds = (['file', 'generate', 'outline'] as const).filter((kind) => spec[kind] !== undefined);
  if (kinds.length !== 1) throw new InputError('mesh: give exactly one of "file", "generate" and "outline".');
  const keys: readonly (keyof MeshSpec)[] = KINDS[kinds[0]];
  if (spec[keys[0]] === undefined) throw new InputError(`mesh: "${kinds[0]}" needs "${keys[0]}" as well.`);
  for (const key of Object.keys(spec) as (keyof MeshSpec)[]) {
    if (
      !['refine', 'polygons', 'boundaries'].includes(key) &&
      spec[key] !== undefined &&
      !keys.includes(key)
    ) {
      throw new InputError(`mesh.${key}: this does not go with "${kinds[0]}". Remove it.`);
    }
  }
  return kinds[0];
}

async function fromFile(
  { file = '', project, polygons }: MeshSpec,
  { path, readFile }: CaseFile,
  map: Georeference,
): Promise<Triangulation> {
  const [{ readMesh }, { placeOnMap }] = await Promise.all([
    import('../formats/mesh/read-mesh.ts'),
    import('./place-mesh.ts'),
  ]);
  return placeOnMap(await readMesh(siblingPath(path, file), readFile, polygons), project, map, readFile);
}

function generated(
  { generate: kind = 'scottish', n = 1, box = [0, 0, 1, 1], seed = 1 }: MeshSpec,
  formulas: CaseFormulas,
): Triangulation {
  const [nx, ny = nx] = [n].flat().map((count) => formulas.whole(count, 'mesh.n', 1));
  const [x0, y0, x1, y1] = box.map((value, i) => formulas.number(value, `mesh.box[${i}]`));
  return generate(kind, nx, ny, [x0, y0, x1, y1], formulas.whole(seed, 'mesh.seed', 0));
}
