import { Gunzip, Unzlib } from 'fflate';
import { InputError } from '../../errors.ts';
import { joinBytes } from './bytes.ts';
import { crc32 } from './crc32.ts';
import { MAX_FILE_BYTES, maxInflatedBytes, megabytes } from './limits.ts';

/** Deflate expands at most a thousandfold, so one step overshoots a limit by at most 8 MB. */
const STEP_BYTES = 8192;

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

function damaged(place: string): InputError {
  return new InputError(
    `${place}: the compressed data is damaged or truncated. Copy or write the file again.`,
  );
}

function inflate(
  stream: Gunzip | Unzlib,
  bytes: Uint8Array,
  place: string,
  limit: (consumed: number) => number,
): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  stream.ondata = (chunk) => {
    chunks.push(chunk);
    size += chunk.length;
  };
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    const end = Math.min(at + STEP_BYTES, bytes.length);
    try {
      stream.push(bytes.subarray(at, end), end === bytes.length);
    } catch {
      throw damaged(place);
    }
    if (size > limit(end)) {
      throw new InputError(
        `${place}: the compressed data inflates past its limit of ${megabytes(limit(end))}. If it is sound, store it uncompressed.`,
      );
    }
  }
  return joinBytes(chunks);
}

/** A grid of a few classes shrinks far more than any mesh, so it may inflate to what its header calls for. */
function limitFor(bytes: Uint8Array): (compressedBytes: number) => number {
  let head = '';
  try {
    new Gunzip((chunk) => {
      head ||= String.fromCharCode(...chunk.subarray(0, 200));
    }).push(bytes.subarray(0, 1024));
  } catch {
    return maxInflatedBytes;
  }
  const [columns, rows] = [/ncols\s+(\d+)/i, /nrows\s+(\d+)/i].map((key) => Number(key.exec(head)?.[1] ?? 0));
  return (compressed) => Math.min(MAX_FILE_BYTES, maxInflatedBytes(compressed) + 25 * columns * rows);
}

/** The contents of a gzip file; any other file is returned as it is. */
export function gunzip(bytes: Uint8Array, name: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  if (bytes.length < 18) throw damaged(name);
  // The trailer gives the checksum and the size of the last member.
  const trailer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - 8, 8);
  const size = trailer.getUint32(4, true);
  const limit = limitFor(bytes);
  if (size > limit(bytes.length)) {
    throw new InputError(
      `${name}: the compressed data is damaged or truncated, or inflates to ${megabytes(size)}, past its limit of ${megabytes(limit(bytes.length))}. If it is sound, store it uncompressed.`,
    );
  }
  const inflated = inflate(new Gunzip(), bytes, name, limit);
  const start = inflated.length - size;
  if (start < 0 || crc32(inflated.subarray(start)) !== trailer.getUint32(0, true)) throw damaged(name);
  return inflated;
}

/** A zlib stream that is to hold exactly `size` bytes. */
export function unzlib(bytes: Uint8Array, size: number, place: string): Uint8Array {
  const inflated = inflate(new Unzlib(), bytes, place, () => size);
  if (bytes.length < 6 || inflated.length !== size) throw damaged(place);
  const checksum = new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4);
  if (adler32(inflated) !== checksum) throw damaged(place);
  return inflated;
}
