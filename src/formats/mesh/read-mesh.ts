import { InputError } from '../../errors.ts';
import type { Triangulation } from '../../mesh/mesh.ts';
import type { ReadFile } from '../io/files.ts';
import { gunzip } from '../io/inflate.ts';
import { decodeCharacters, plainBytes, quote } from '../io/text.ts';
import { isNetcdf } from '../netcdf/dataset.ts';
import { readUgrid } from '../netcdf/ugrid.ts';
import { readAdcirc } from './adcirc.ts';
import type { Draft } from './draft.ts';
import { finish } from './finish.ts';
import { foreignFormat, POLY_MESH } from './foreign.ts';
import { readFreeFem } from './freefem.ts';
import { readGmsh } from './gmsh.ts';
import { readMedit } from './medit.ts';
import { readMike } from './mike.ts';
import { isSelafin, readSelafin } from './selafin.ts';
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
  [/^\n*(\d+ \d+ )?\d+ [a-z].*\n+\d+( [-+.\d]\S*){3} -?\d+\n/i, readMike],
];

/** The formats that hold only numbers differ in how many stand on their first lines. */
const BARE_FORMATS: [RegExp, Reader][] = [
  [
    /^(#.*\n|\n)*\d+ \d+ \d+\n+[-+.\d]\S* \S+ [-+.\d]\S*( [-\d]+)?(\n|$)/,
    guessed(readFreeFem, 'a FreeFEM mesh'),
  ],
  [
    /^.*\n([^\d\n].*\n|\n)*\d+[ ,]+\d+(?![.\d]).*\n+\d+([ ,]+[-+.\d][^ ,\n]*){3}/,
    guessed(readAdcirc, 'an ADCIRC grid'),
  ],
];

const KNOWN =
  'Use Gmsh, VTU, legacy VTK, SU2, Triangle (.node and .ele), SMS 2DM, ADCIRC, Selafin, UGRID, MIKE, Medit or FreeFEM.';

/** Such a file may as well be some other program's, so a failure says what it was taken for. */
function guessed(read: (bytes: Uint8Array, file: string) => Draft, format: string): Reader {
  return (bytes, file) => {
    try {
      return read(bytes, file);
    } catch (error) {
      if (error instanceof InputError)
        error.message += ` The file was taken for ${format}, from the numbers that it starts with.`;
      throw error;
    }
  };
}

function recognise(bytes: Uint8Array, name: string): Reader {
  if (/^(1,0,0,0,[1-4],0,0,0|0,0,0,1,0,0,0,[1-4])$/.test(bytes.subarray(0, 8).join())) return readMedit;
  const head = decodeCharacters(bytes.subarray(0, HEAD_BYTES))
    .replace(/[ \t]+/g, ' ')
    .replace(/ ?(\r{0,2}\n|\r) ?/g, '\n')
    .replace(/^ /, '');
  const match = (formats: [RegExp, Reader][]): Reader | undefined =>
    formats.find(([mark]) => mark.test(head))?.[1];
  const foreign = !match(FORMATS) && foreignFormat(head, bytes);
  if (foreign) throw new InputError(`${name}: this is ${foreign}.`);
  const reader = match(FORMATS) ?? (TRIANGLE_NAME.test(name) ? readTriangle : match(BARE_FORMATS));
  if (reader) return reader;
  if (head.trim() === '') throw new InputError(`${name}: the file is empty. Copy or write it again.`);
  throw new InputError(
    `${name}, line 1: ${quote(head.trim().split('\n')[0])} does not start a known mesh format. ${KNOWN}`,
  );
}

/** Reads a mesh file, which is recognised by its content and may be gzipped. */
export async function readMesh(
  name: string,
  readFile: ReadFile,
  keepsPolygons = false,
): Promise<Triangulation> {
  if (/(^|[/\\])polyMesh[/\\]?$|\.foam$/.test(name)) throw new InputError(`${name}: this is ${POLY_MESH}.`);
  const stored = gunzip(await readFile(name), name);
  const binary = isSelafin(stored) ? readSelafin : isNetcdf(stored) ? readUgrid : undefined;
  const bytes = binary ? stored : plainBytes(stored, name);
  return finish(await (binary ?? recognise(bytes, name))(bytes, name, readFile), keepsPolygons);
}
