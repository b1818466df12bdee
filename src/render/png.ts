import { encode } from 'fast-png';

const PALETTE_SIZE = 256;

/** A PNG of 0xRRGGBB pixels. With a palette it takes a third of the bytes and of the time to compress. */
export function encodePng(width: number, height: number, pixels: Int32Array): Uint8Array {
  const { colours, counts, runEnds, runColours } = findRuns(pixels);
  const { palette, nearest } = choosePalette(colours, counts);
  const data = new Uint8Array(pixels.length);
  for (let run = 0, at = 0; run < runEnds.length; run++) {
    const entry = nearest[runColours[run]];
    while (at < runEnds[run]) data[at++] = entry;
  }
  return encode({ width, height, channels: 1, data, palette }, { zlib: { level: 2 } });
}

interface Runs {
  /** The distinct colours, and the number of pixels that have each. */
  colours: Int32Array;
  counts: number[];
  /** By run of equal pixels: where it ends, and its index in `colours`. */
  runEnds: number[];
  runColours: number[];
}

function findRuns(pixels: Int32Array): Runs {
  const indices = new Map<number, number>();
  const counts: number[] = [];
  const runEnds: number[] = [];
  const runColours: number[] = [];
  for (let start = 0, end = 0; start < pixels.length; start = end) {
    const colour = pixels[start];
    while (end < pixels.length && pixels[end] === colour) end++;
    let index = indices.get(colour);
    if (index === undefined) {
      index = counts.push(0) - 1;
      indices.set(colour, index);
    }
    counts[index] += end - start;
    runEnds.push(end);
    runColours.push(index);
  }
  return { colours: Int32Array.from(indices.keys()), counts, runEnds, runColours };
}

/** Adds, time after time, the colour that the palette so far serves worst. Common colours stay exact. */
function choosePalette(colours: Int32Array, counts: number[]): { palette: number[][]; nearest: Uint8Array } {
  const palette: number[][] = [];
  const nearest = new Uint8Array(colours.length);
  const errors = new Int32Array(colours.length).fill(2 ** 30);
  const weights = Float32Array.from(counts, Math.sqrt);
  for (let next = 0; next >= 0 && palette.length < PALETTE_SIZE; ) {
    const red = colours[next] >> 16;
    const green = (colours[next] >> 8) & 255;
    const blue = colours[next] & 255;
    let worst = 0;
    next = -1;
    for (let k = 0; k < colours.length; k++) {
      const dr = (colours[k] >> 16) - red;
      const dg = ((colours[k] >> 8) & 255) - green;
      const db = (colours[k] & 255) - blue;
      const error = dr * dr + 2 * dg * dg + db * db;
      if (error < errors[k]) {
        errors[k] = error;
        nearest[k] = palette.length;
      }
      if (errors[k] * weights[k] > worst) {
        worst = errors[k] * weights[k];
        next = k;
      }
    }
    palette.push([red, green, blue]);
  }
  return { palette, nearest };
}
