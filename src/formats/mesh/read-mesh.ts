import { InputError } from '../../errors.ts';
import type { Triangulation } from '../../mesh/mesh.ts';
import type { ReadFile } from '../io/files.ts';
import { decodeCharacters, plainBytes, quote } from '../io/text.ts';
import { readAdcirc } from './adcirc.ts';
import type { Draft } from './draft.ts';
import { finish } from './finish.ts';
import { readFreeFem } from './freefem.ts';
import { readGmsh } from './gmsh.ts';
import { readMedit } from './medit.ts';
import { readSms } from './sms.ts';
import { readSu2 } from './su2.ts';
import { readTriangle, TRIANGLE_NAME } from './triangle.ts';
import { readLegacyVtk } from './vtk-legacy.ts';
import { readVtu } from './vtu.ts';

type Reader = (bytes: Uint8Array, file: string, readFile: ReadFile) => Draft | Promise<Draft>;

const HEAD_BYTES = 16384;

/** Marks in the first lines, once these are trimmed and their blanks are single spaces. The first match wins. */
const FORMATS: [RegExp, Reader][] = [
  [/^\n*# ?vtk DataFile/i, readLegacyVtk],
  [/^\n*<(\?xml|!--|VTKFile)/, readVtu],
  [/^\$(MeshFormat|NOD)\b/im, readGmsh],
  [/^(NDIME|NZONE|NELEM|NPOIN) ?=/im, readSu2],
  [/^(MeshVersionFormatted|Dimension\s+[23]\n)/im, readMedit],
  [/^(MESH[23]D\b(?!.*\n\d)|(ND|E[3468][TQ]) \d+ [-+.\d]+ )/im, readSms],
];

/** The formats that hold only numbers differ in how many stand on their first lines. */
const BARE_FORMATS: [RegExp, Reader][] = [
  [/^(#.*\n|\n)*\d+ \d+ \d+\n+[-+.\d]\S* \S+ [-+.\d]\S*( [-\d]+)?(\n|$)/, readFreeFem],
  [/^.*\n([^\d\n].*\n|\n)*\d+[ ,]+\d+\b.*\n+\d+[ ,]+[-+.\d]/, readAdcirc],
];

function recognise(bytes: Uint8Array, name: string): Reader {
  if (/^(1,0,0,0,[1-4],0,0,0|0,0,0,1,0,0,0,[1-4])$/.test(bytes.subarray(0, 8).join())) return readMedit;
  const head = decodeCharacters(bytes.subarray(0, HEAD_BYTES))
    .replace(/[ \t]+/g, ' ')
    .replace(/ ?(\r{0,2}\n|\r) ?/g, '\n')
    .replace(/^ /, '');
  const match = (formats: [RegExp, Reader][]): Reader | undefined =>
    formats.find(([mark]) => mark.test(head))?.[1];
  const reader = match(FORMATS) ?? (TRIANGLE_NAME.test(name) ? readTriangle : match(BARE_FORMATS));
  if (reader) return reader;
  if (head.trim() === '') throw new InputError(`${name}: the file is empty. Copy or write it again.`);
  const hint = /^(Point|Line|SetFactory) ?\(/m.test(head)
    ? 'This is a Gmsh geometry: mesh it with "gmsh -2".'
    : 'Use Gmsh, VTU, legacy VTK, SU2, Triangle (.node and .ele), SMS 2DM, ADCIRC, Medit or FreeFEM.';
  throw new InputError(
    `${name}, line 1: ${quote(head.trim().split('\n')[0])} does not start a known mesh format. ${hint}`,
  );
}

/** Reads a mesh file, which is recognised by its content and may be gzipped. */
export async function readMesh(
  name: string,
  readFile: ReadFile,
  keepsPolygons = false,
): Promise<Triangulation> {
  const bytes = plainBytes(await readFile(name), name);
  return finish(await recognise(bytes, name)(bytes, name, readFile), keepsPolygons);
}
