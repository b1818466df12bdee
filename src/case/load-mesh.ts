import { type MapProjection, projectMesh } from '../data/projection.ts';
import type { Numeric } from '../data/schema.ts';
import { newScope } from '../equations/inputs.ts';
import { InputError } from '../errors.ts';
import { siblingPath } from '../formats/io/files.ts';
import { evaluator } from '../formula/evaluate.ts';
import { generate } from '../mesh/build/generators.ts';
import { refine } from '../mesh/build/refine.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import { meshOutline } from '../mesh/mesher/index.ts';
import type { CaseFile } from './case-file.ts';
import { CaseFormulas, SPACE } from './formulas.ts';
import { loadData } from './load-data.ts';
import type { MeshSpec } from './schema.ts';

/** The keys that go with each way of getting a mesh; the first of them is needed. */
const KINDS = {
  file: ['file', 'project'],
  generate: ['n', 'generate', 'box', 'seed'],
  outline: ['size', 'outline', 'holes', 'sides', 'holeNames'],
} as const;

export interface LoadedMesh {
  source: Triangulation;
  /** Set if the mesh file is in degrees and has been projected. */
  projection?: MapProjection;
}

export async function loadTriangulation(file: CaseFile): Promise<Triangulation> {
  return (await loadMesh(file)).source;
}

/** Reads or makes the cells that a case asks for. */
export async function loadMesh(file: CaseFile): Promise<LoadedMesh> {
  const formulas = new CaseFormulas(file.spec);
  const spec = typeof file.spec.mesh === 'string' ? { file: file.spec.mesh } : file.spec.mesh;
  const kind = kindOf(spec);
  const times = formulas.whole(spec.refine ?? 0, 'mesh.refine', 0);
  const { source, projection }: LoadedMesh =
    kind === 'file'
      ? await fromFile(spec, file)
      : { source: kind === 'generate' ? generated(spec, formulas) : await meshed(spec, file) };
  return { source: times > 0 ? refine(source, times) : source, projection };
}

function kindOf(spec: MeshSpec): keyof typeof KINDS {
  const kinds = (['file', 'generate', 'outline'] as const).filter((kind) => spec[kind] !== undefined);
  if (kinds.length !== 1) throw new InputError('mesh: give exactly one of "file", "generate" and "outline".');
  const keys: readonly (keyof MeshSpec)[] = KINDS[kinds[0]];
  if (spec[keys[0]] === undefined) throw new InputError(`mesh: "${kinds[0]}" needs "${keys[0]}" as well.`);
  for (const key of Object.keys(spec) as (keyof MeshSpec)[]) {
    if (key !== 'refine' && key !== 'polygons' && spec[key] !== undefined && !keys.includes(key)) {
      throw new InputError(`mesh.${key}: this does not go with "${kinds[0]}". Remove it.`);
    }
  }
  return kinds[0];
}

async function fromFile(
  { file = '', project, polygons }: MeshSpec,
  { path, readFile }: CaseFile,
): Promise<LoadedMesh> {
  const { readMesh } = await import('../formats/mesh/read-mesh.ts');
  const source = await readMesh(siblingPath(path, file), readFile, polygons);
  return project === undefined ? { source } : projectMesh(source, project);
}

function generated(
  { generate: kind = 'scottish', n = 1, box = [0, 0, 1, 1], seed = 1 }: MeshSpec,
  formulas: CaseFormulas,
): Triangulation {
  const [nx, ny = nx] = [n].flat().map((count) => formulas.whole(count, 'mesh.n', 1));
  const [x0, y0, x1, y1] = box.map((value, i) => formulas.number(value, `mesh.box[${i}]`));
  return generate(kind, nx, ny, [x0, y0, x1, y1], formulas.whole(seed, 'mesh.seed', 0));
}

async function meshed(
  { outline = [], holes = [], size = 1, sides, holeNames }: MeshSpec,
  file: CaseFile,
): Promise<Triangulation> {
  // Through a constant, the size may follow data: the depth, for instance.
  const data = typeof size === 'string' ? await loadData(file, { end: 0 }, ['constants']) : undefined;
  const formulas = new CaseFormulas(file.spec, data);
  const ring = (points: [Numeric, Numeric][], where: string): [number, number][] =>
    points.map(([x, y], i) => [
      formulas.number(x, `${where}[${i}][0]`),
      formulas.number(y, `${where}[${i}][1]`),
    ]);
  const sizeAt = evaluator(formulas.expression(size, 'mesh.size', SPACE));
  const scope = newScope();
  return meshOutline({
    outline: ring(outline, 'mesh.outline'),
    holes: holes.map((hole, i) => ring(hole, `mesh.holes[${i}]`)),
    sides,
    holeNames,
    size(x, y) {
      scope.x = x;
      scope.y = y;
      return sizeAt(scope);
    },
  });
}
