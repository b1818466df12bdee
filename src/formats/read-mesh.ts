import type { Triangulation } from '../mesh/mesh.ts';
import type { ReadFile } from './files.ts';
import { finish } from './finish.ts';
import { readGmsh } from './gmsh.ts';
import { plainBytes } from './text.ts';

/** Reads a mesh file, which is recognised by its content. */
export async function readMesh(name: string, readFile: ReadFile): Promise<Triangulation> {
  return finish(readGmsh(plainBytes(await readFile(name), name), name));
}
