// A checkpoint as bytes. docs/checkpoints.md gives the layout.
import { InputError } from '../errors.ts';
import { bytesOf } from '../formats/io/bytes.ts';
import { crc32 } from '../formats/io/crc32.ts';
import type { Frame } from '../formats/mesh/pvd.ts';
import type { Identity } from './identity.ts';
import type { Snapshot } from './run.ts';
import type { Summary } from './summary.ts';

export interface Checkpoint {
  identity: Identity;
  snapshot: Snapshot;
  /** The frames written so far. */
  frames: Frame[];
  /** The rows of the time series so far, one after another. */
  series: Float64Array;
  /** Where a run has stopped: its summary's `step`, which only taking a step could find again. */
  step?: Summary['step'];
}

const MAGIC = 'TRISLOPE';
const VERSION = 4;
/** By version, from 1: how many arrays follow the header. */
const ARRAYS = [4, 5, 5, 6];
/** The magic word, then three u32: the version, the header's length and the header's CRC-32. */
const PREAMBLE_BYTES = 20;

interface Header extends Omit<Snapshot, 'contents'>, Pick<Checkpoint, 'identity' | 'frames' | 'step'> {
  /** The state, the ledger, the peaks, the series, from version 2 the fine parts, and from 4 the auxiliary state. They follow as f64. */
  arrays: { bytes: number; crc: number }[];
}

/** The file in pieces, so that a large state is never copied. */
export function encodeCheckpoint({ identity, snapshot, frames, series, step }: Checkpoint): Uint8Array[] {
  const { contents, ...scalars } = snapshot;
  const blocks = [
    contents.state,
    contents.ledger,
    contents.peaks,
    series,
    contents.fine,
    contents.auxiliary,
  ].map(bytesOf);
  const arrays = blocks.map((block) => ({ bytes: block.length, crc: crc32(block) }));
  const encoder = new TextEncoder();
  const header = encoder.encode(
    JSON.stringify({ identity, ...scalars, frames, step, arrays } satisfies Header),
  );
  return [
    encoder.encode(MAGIC),
    bytesOf(Uint32Array.of(VERSION, header.length, crc32(header))),
    header,
    ...blocks,
  ];
}

export function decodeCheckpoint(file: Uint8Array, name: string): Checkpoint {
  const refusal = (problem: string): InputError => new InputError(`${name}: ${problem}`);
  const damaged = (): InputError =>
    refusal(
      'this checkpoint is damaged or cut short. Restore it from a copy, or run the case from the start.',
    );
  const decoder = new TextDecoder();
  if (!MAGIC.startsWith(decoder.decode(file.subarray(0, MAGIC.length))))
    throw refusal('this is not a checkpoint.');
  if (file.length < PREAMBLE_BYTES) throw damaged();
  const preamble = new DataView(file.buffer, file.byteOffset + MAGIC.length);
  const [version, headerBytes, headerCrc] = [0, 4, 8].map((at) => preamble.getUint32(at, true));
  if (version < 1 || version > VERSION) {
    throw refusal(
      `this checkpoint has version ${version}, and this Trislope reads versions up to ${VERSION}. Update it.`,
    );
  }

  let at = PREAMBLE_BYTES;
  function take(bytes: number, crc: number): Uint8Array {
    const block = file.subarray(at, at + bytes);
    if (block.length < bytes || crc32(block) !== crc) throw damaged();
    at += bytes;
    return block;
  }
  if (headerBytes === 0) throw damaged();
  const { identity, frames, step, arrays, ...scalars }: Header = JSON.parse(
    decoder.decode(take(headerBytes, headerCrc)),
  );
  // The copy puts each array on an eight-byte boundary.
  const [state, ledger, peaks, series, fine = new Float64Array(), auxiliary = new Float64Array()] =
    arrays.map(({ bytes, crc }) => new Float64Array(new Uint8Array(take(bytes, crc)).buffer));
  if (at !== file.length || arrays.length !== ARRAYS[version - 1]) throw damaged();
  return {
    identity,
    snapshot: { ...scalars, contents: { state, fine, auxiliary, ledger, peaks } },
    frames,
    series,
    step,
  };
}
