// From a command's arguments to a case, and from a case to a run.
import { basename, extname, resolve } from 'node:path';
import { openCase } from '../case/built-in.ts';
import { type CaseFile, placeError } from '../case/case-file.ts';
import { CaseFormulas } from '../case/formulas.ts';
import { loadTriangulation } from '../case/load-mesh.ts';
import { type Overrides, override } from '../case/overrides.ts';
import type { Setup } from '../case/setup.ts';
import { InputError } from '../errors.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import { readFromDisk } from '../node/files.ts';
import { nodePlatform } from '../node/platform.ts';
import { type BackendOptions, createBackend } from '../run/choose-backend.ts';
import { Run, type Snapshot } from '../run/run.ts';

export interface CaseFlags extends Overrides, BackendOptions {
  json?: boolean;
}

const MESH_FILE = /\.(msh|vtu|vtk|su2|2dm|meshb?|node|ele|14|grd|slf|nc)(\.gz)?$/i;

export async function loadCase(source: string, flags: Overrides): Promise<CaseFile> {
  if (MESH_FILE.test(source)) {
    throw new InputError(
      `${source} is a mesh, not a case. Give a case, and add "--mesh ${source}" to solve it on this mesh.`,
    );
  }
  return withFlags(await openCase(source, readFromDisk), flags);
}

export function withFlags(file: CaseFile, { method, scheme, n, mesh, refine, end }: Overrides): CaseFile {
  // Checked here, or a mistake in the flag would be reported at a line of the case.
  if (end !== undefined && new CaseFormulas(file.spec).number(end, '--end') < 0) {
    throw new InputError(`--end: runs start at 0, so this cannot be ${end}.`);
  }
  return override(file, { method, scheme, n, mesh: mesh && resolve(mesh), refine, end });
}

export async function meshOfCase(source: string, n: number | undefined): Promise<Triangulation> {
  const file = await loadCase(source, { n });
  return loadTriangulation(file).catch((error: unknown) => {
    throw placeError(error, file);
  });
}

export function startRun(
  setup: Setup,
  { backend, threads }: BackendOptions,
  snapshot?: Snapshot,
): Promise<Run> {
  return Run.start(setup, () => createBackend(setup.problem, { backend, threads }, nodePlatform), snapshot);
}

export function caseName({ path }: CaseFile): string {
  return basename(path, extname(path));
}

export function caseTitle(file: CaseFile): string {
  return file.spec.title ?? caseName(file);
}

export function describeRun({ setup, backend }: Run): string {
  const { mesh, scheme, method } = setup.problem;
  const adapter = backend.software ? `${backend.adapter}, a software adapter` : backend.adapter;
  return `${caseTitle(setup.file)}: ${mesh.cellCount} cells, ${method ? `method ${method.name}, ` : ''}scheme ${scheme.name}, on ${backend.name} (${adapter})`;
}
