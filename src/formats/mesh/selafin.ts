// TELEMAC's Selafin (or Serafin) files: a mesh, and then values at its nodes for each of some times.
import { InputError } from '../../errors.ts';
import { MAX_CELLS } from '../../mesh/limits.ts';
import type { DataArray, History } from '../../mesh/mesh.ts';
import { decodeNumbers, NUMBER_TYPES, viewOf } from '../io/binary.ts';
import { type ReadFile, readSidecar } from '../io/files.ts';
import { MAX_COLUMNS } from '../io/limits.ts';
import { decodeCharacters, decodeText } from '../io/text.ts';
import { midnight } from '../table/dates.ts';
import { Draft, ONLY_2D } from './draft.ts';
import { joinComponents } from './vectors.ts';

const TITLE_BYTES = 80;
/** The code of a wall in a file of boundary conditions. */
const SOLID = 2;

/** The first record is the title, and says its length at both ends. */
export function isSelafin(bytes: Uint8Array): boolean {
  if (bytes.length < TITLE_BYTES + 8) return false;
  return [false, true].some((little) =>
    [0, TITLE_BYTES + 4].every((at) => viewOf(bytes).getUint32(at, little) === TITLE_BYTES),
  );
}

/** Fortran's sequential records, in either byte order. */
class Records {
  at = 0;
  private readonly bytes: Uint8Array;
  private readonly file: string;
  private readonly isLittle: boolean;

  constructor(bytes: Uint8Array, file: string) {
    this.bytes = bytes;
    this.file = file;
    this.isLittle = bytes[0] === TITLE_BYTES;
  }

  fail(problem: string): never {
    throw new InputError(`${this.file}, byte ${this.at}: ${problem}`);
  }

  /** The next record, which must have one of these lengths. */
  next(what: string, ...lengths: number[]): Uint8Array {
    const { bytes, at } = this;
    const lengthAt = (place: number): number => {
      if (place + 4 <= bytes.length) return viewOf(bytes).getUint32(place, this.isLittle);
      return this.fail(`the file ends in the middle of ${what}. It is truncated: copy or write it again.`);
    };
    const length = lengthAt(at);
    if (!lengths.includes(length) || lengthAt(at + 4 + length) !== length)
      this.fail(
        `the record of ${what} should have ${lengths.join(' or ')} bytes. The file is damaged: copy or write it again.`,
      );
    this.at += length + 8;
    return bytes.subarray(at + 4, at + 4 + length);
  }

  integers(what: string, count: number): Float64Array {
    return decodeNumbers(this.next(what, 4 * count), NUMBER_TYPES.int32, this.isLittle);
  }

  /** Titles do not always admit to double precision, so the length decides. */
  reals(what: string, count: number): Float64Array {
    const record = this.next(what, 4 * count, 8 * count);
    return decodeNumbers(
      record,
      record.length === 4 * count ? NUMBER_TYPES.float32 : NUMBER_TYPES.float64,
      this.isLittle,
    );
  }
}

export async function readSelafin(bytes: Uint8Array, file: string, readFile: ReadFile): Promise<Draft> {
  const records: Records = new Records(bytes, file);
  const draft = new Draft(file);
  records.next('the title', TITLE_BYTES);
  const [linear, other] = records.integers('the number of variables', 2);
  if (!(linear >= 0 && other >= 0 && linear + other <= MAX_COLUMNS))
    records.fail(`the limit is ${MAX_COLUMNS} variables.`);
  const names = Array.from({ length: linear + other }, () =>
    decodeCharacters(records.next('the names', 32).subarray(0, 16)).trim(),
  );
  const [, , x0, y0, , , planes, , , hasDate] = records.integers('the parameters', 10);
  const [year, month, day, hour, minute, second] = hasDate === 1 ? records.integers('the date', 6) : [];
  const [cells, nodes, corners] = records.integers('the counts', 4);
  if (planes > 1 || corners > 4) records.fail(`the file has layers. ${ONLY_2D}`);
  if (corners < 3 || cells > MAX_CELLS)
    records.fail(`expected up to ${MAX_CELLS} cells of 3 or 4 nodes, but found ${cells} of ${corners}.`);
  const connections = records.integers('the elements', cells * corners);
  records.integers('the boundary nodes', nodes);
  const [x, y] = [records.reals('x', nodes), records.reals('y', nodes)];
  for (let node = 0; node < nodes; node++) draft.addPoint(node + 1, x0 + x[node], y0 + y[node]);
  connections.forEach((node, at) => {
    draft.addCorner(node);
    if ((at + 1) % corners === 0) draft.endCell((at + 1) / corners);
  });
  // TELEMAC writes 1900 where it was given no date.
  const date = year > 1900 ? midnight(year, month, day) : undefined;
  const origin = date === undefined ? undefined : date + 3600 * hour + 60 * minute + second;
  draft.history = readHistory(records, draft, names, bytes.length, origin);
  const conditions = await readSidecar(file, 'cli', readFile);
  if (conditions) nameBoundaries(draft, decodeText(conditions, file));
  return draft;
}

function readHistory(
  records: Records,
  draft: Draft,
  names: string[],
  size: number,
  origin?: number,
): History | undefined {
  const first = records.at;
  if (first === size || names.length === 0) return undefined;
  const readFrame = (): Map<string, DataArray> => {
    records.reals('the time', 1);
    return new Map(
      names.map((name) => [name, { components: 1, values: records.reals(name, draft.z.length) }]),
    );
  };
  readFrame();
  const frameBytes = records.at - first;
  const count = Math.floor((size - first) / frameBytes);
  if (first + count * frameBytes < size)
    draft.notes.push(`The file ends within frame ${count + 1}, which was left out.`);
  const times = Array.from({ length: count }, (_, index) => {
    records.at = first + index * frameBytes;
    return (origin ?? 0) + records.reals('the time', 1)[0];
  });
  return {
    times,
    isDated: origin !== undefined,
    arraysAt(index) {
      records.at = first + index * frameBytes;
      const pointData = readFrame();
      for (const stem of ['VELOCITY', 'VITESSE'])
        joinComponents(pointData, 'velocity', `${stem} U`, `${stem} V`);
      return { pointData, cellData: new Map() };
    },
  };
}

/** Each line of a .cli file has a boundary node's codes first, and its number twelfth. Liquid stretches count from 1. */
function nameBoundaries(draft: Draft, text: string): void {
  const rows = text
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter((row) => row[11] >= 1);
  const stretches = new Map<number, number>();
  let count = 0;
  rows.forEach(([code, ...rest], at) => {
    if (code !== SOLID && (rows[at - 1]?.[0] ?? SOLID) === SOLID) count++;
    stretches.set(rest[10], code === SOLID ? 0 : count);
  });
  draft.nameSidesBy((from, to) => {
    const [start, end] = [stretches.get(from), stretches.get(to)];
    if (start === undefined || end === undefined) return 0;
    return start && end ? `liquid_${Math.min(start, end)}` : 'solid';
  });
}
