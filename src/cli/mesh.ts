import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { formatPoint, InputError } from '../errors.ts';
import { joinBytes } from '../formats/io/bytes.ts';
import { projectToMetres } from '../formats/mesh/degrees.ts';
import { readMesh } from '../formats/mesh/read-mesh.ts';
import { writeGmsh } from '../formats/mesh/write-gmsh.ts';
import { writeVtuMesh } from '../formats/mesh/write-vtu.ts';
import { buildMesh } from '../mesh/build/build.ts';
import { refine } from '../mesh/build/refine.ts';
import type { Mesh, Triangulation } from '../mesh/mesh.ts';
import { describeMesh, type Extreme, type MeshDescription } from '../mesh/quality.ts';
import { makeFolder, readFromDisk, writeAtomically } from '../node/files.ts';
import { meshPicture } from '../render/picture.ts';
import { refuseToReplace } from './folders.ts';
import { figure, print, printJson, table, tellNotes } from './terminal.ts';

interface MeshFlags {
  n?: number;
  refine?: number;
  project?: string;
  polygons?: boolean;
  out?: string;
  overwrite?: boolean;
  json?: boolean;
}

const WRITERS: Record<string, (mesh: Mesh, title: string) => Uint8Array | Promise<Uint8Array>> = {
  '.msh': ({ source }) => writeGmsh(source),
  '.vtu': ({ source }) => writeVtuMesh(source),
  '.nc': ({ source }, title) => asUgrid(source, title),
  '.png': (mesh, title) => meshPicture(mesh, { title }),
};

export async function meshCommand(path: string, flags: MeshFlags): Promise<void> {
  const files = flags.out === undefined ? [] : outputFiles(flags.out);
  refuseToReplace(files, flags);
  let source = await load(path, flags);
  if (flags.project) source = await projectToMetres(source, flags.project);
  if (flags.refine) source = refine(source, flags.refine);
  const mesh = buildMesh(source);
  const description = describeMesh(mesh);
  const contents = await Promise.all(
    files.map((file) => WRITERS[extname(file).toLowerCase()](mesh, basename(path))),
  );
  for (const [index, file] of files.entries()) {
    makeFolder(dirname(file));
    writeAtomically(file, contents[index]);
  }

  const { notes = [], pointData = [], cellData = [] } = source;
  const arrays = {
    pointData: [...pointData].map(([name]) => name),
    cellData: [...cellData].map(([name]) => name),
  };
  if (flags.json) return printJson({ version: 1, ...description, ...arrays, notes, files });
  tellNotes(notes);
  const boundaries = mesh.boundaries.map(({ name, count }) => [name, String(count)]);
  print(
    table(descriptionRows(description, arrays), 2),
    table([['boundary', 'edges'], ...boundaries]),
    files.map((file) => `Wrote ${file}`).join('\n'),
  );
}

/** Each component of an array is one of its own. */
async function asUgrid(source: Triangulation, title: string): Promise<Uint8Array> {
  const [{ ugridHead }, { parseCrs }] = await Promise.all([
    import('../formats/netcdf/write-ugrid.ts'),
    import('../geo/crs.ts'),
  ]);
  const arrays = (
    [
      ['node', source.pointData],
      ['face', source.cellData],
    ] as const
  ).flatMap(([on, held]) =>
    [...(held ?? [])].flatMap(([whole, { components, values }]) =>
      Array.from({ length: components }, (_, k) => {
        const name = `${whole}${on === 'face' && source.pointData?.has(whole) ? '_face' : ''}${components > 1 ? `_${k + 1}` : ''}`;
        return { name, label: name, on, values: values.filter((_, at) => at % components === k) };
      }),
    ),
  );
  const crs = source.crs === undefined ? undefined : await parseCrs(source.crs).catch(() => undefined);
  return joinBytes(ugridHead(source, { title, crs, arrays, frames: 0 }));
}

async function load(path: string, { n, polygons }: MeshFlags): Promise<Triangulation> {
  const isCase = /\.jsonc?$/i.test(path) || (!/[./\\]/.test(path) && !existsSync(path));
  if (!isCase) {
    if (n !== undefined)
      throw new InputError('--n sets the size of a generated mesh. For a mesh file, use --refine.');
    return readMesh(path, readFromDisk, polygons);
  }
  const { meshOfCase } = await import('./cases.ts');
  return meshOfCase(path, n);
}

function outputFiles(out: string): string[] {
  const extension = extname(out).toLowerCase();
  const isFolder = extension === '' || /[/\\]$/.test(out) || (existsSync(out) && statSync(out).isDirectory());
  if (isFolder) return ['.msh', '.vtu', '.png'].map((kind) => join(out, `mesh${kind}`));
  if (extension === '.png') return [out];
  if (extension in WRITERS) return [out, `${out}.png`];
  throw new InputError(
    `--out: "${extension}" files cannot be written. End the name in .msh, .vtu, .nc or .png, or in / for a folder.`,
  );
}

function descriptionRows(
  mesh: MeshDescription,
  arrays: { pointData: string[]; cellData: string[] },
): string[][] {
  const [x0, y0, x1, y1] = mesh.box;
  const extreme = ({ value, at }: Extreme, unit = ''): string =>
    `${figure(value, 4)}${unit} at ${formatPoint(...at)}`;
  return [
    ['cells', String(mesh.cells)],
    ['most sides', mesh.mostSides > 3 ? String(mesh.mostSides) : ''],
    ['vertices', String(mesh.vertices)],
    ['boundary edges', String(mesh.boundaryEdges)],
    ['area', figure(mesh.area, 9)],
    ['extent', `${formatPoint(x0, y0)} to ${formatPoint(x1, y1)}`],
    ['smallest cell', extreme(mesh.smallestArea)],
    ['largest cell', extreme(mesh.largestArea)],
    ['smallest angle', extreme(mesh.smallestAngle, '°')],
    ['largest angle', extreme(mesh.largestAngle, '°')],
    [
      'hypothesis (H)',
      mesh.mostSides > 3
        ? ''
        : `broken in ${mesh.cellsBreakingH} cells; schemes that need it fall back in ${mesh.fallbackCells}`,
    ],
    ['data on points', arrays.pointData.join(', ')],
    ['data on cells', arrays.cellData.join(', ')],
  ].filter(([, value]) => value !== '');
}
