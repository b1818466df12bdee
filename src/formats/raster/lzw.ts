const CLEAR = 256;
const END = 257;
const FIRST_FREE = 258;
const TABLE_SIZE = 4096;

/**
 * The LZW compression of TIFF 6.0, section 13. The geotiff package has a decoder too, but damaged data
 * can make it loop until the process runs out of memory.
 */
export function expandLzw(packed: Uint8Array, mostBytes: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(mostBytes);
  // Every string of the table has been written before, so it is kept as a range of the output.
  const [starts, ends] = [new Uint32Array(TABLE_SIZE), new Uint32Array(TABLE_SIZE)];
  let [written, read, bits, bitCount] = [0, 0, 0, 0];
  let [free, width, previous] = [FIRST_FREE, 9, -1];
  while (written < mostBytes) {
    for (; bitCount < width && read < packed.length; bitCount += 8) bits = (bits << 8) | packed[read++];
    if (bitCount < width) break;
    bitCount -= width;
    const code = (bits >>> bitCount) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      [free, width, previous] = [FIRST_FREE, 9, -1];
      continue;
    }
    if (previous >= 0 && free < TABLE_SIZE) {
      starts[free] = previous;
      ends[free++] = written + 1;
      if (free === (1 << width) - 1 && width < 12) width++;
    }
    if (code >= free) throw new Error('its compressed pixels are damaged');
    previous = written;
    if (code < CLEAR) bytes[written++] = code;
    else for (let at = starts[code]; at < ends[code]; at++) bytes[written++] = bytes[at];
  }
  return written < mostBytes ? bytes.slice(0, written) : bytes;
}
