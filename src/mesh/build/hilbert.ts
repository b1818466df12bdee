const GRID = 0xffff;
const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
/** So few points lie close together in memory whatever their order. */
const SHORT_RUN = 16;

/**
 * Four levels of the curve at once. The index holds a state (bit 0: axes swapped, bit 1: both mirrored)
 * and four bits each of x and y; the entry holds the next state and eight bits of the key.
 */
const STEPS = Uint16Array.from({ length: 1024 }, (_, index) => {
  let state = index >> 8;
  let key = 0;
  for (let bit = 3; bit >= 0; bit--) {
    const x = ((index >> (4 + bit)) & 1) ^ (state >> 1);
    const y = ((index >> bit) & 1) ^ (state >> 1);
    const [right, up] = state & 1 ? [y, x] : [x, y];
    key = (key << 2) | ((3 * right) ^ up);
    if (!up) state ^= right ? 3 : 1;
  }
  return (state << 8) | key;
});

function hilbertKey(x: number, y: number): number {
  let step = 0;
  let key = 0;
  for (let shift = 12; shift >= 0; shift -= 4) {
    step = STEPS[(step & 0x300) | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)];
    key = (key << 8) | (step & 0xff);
  }
  return key;
}

/** Fills `keys` from a square round the chosen points, so that a strip is not stretched. False if they coincide. */
function computeKeys(points: Float64Array, chosen: Uint32Array, keys: Int32Array): boolean {
  let x0 = Infinity;
  let y0 = Infinity;
  let x1 = -Infinity;
  let y1 = -Infinity;
  for (let i = 0; i < chosen.length; i++) {
    const x = points[2 * chosen[i]];
    const y = points[2 * chosen[i] + 1];
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
  }
  const scale = GRID / Math.max(x1 - x0, y1 - y0);
  if (!(scale > 0 && scale < Infinity)) return false;
  // The curve starts and ends on its first axis, so it runs along a strip that lies on that axis.
  const tall = y1 - y0 > x1 - x0;
  for (let i = 0; i < chosen.length; i++) {
    const x = ((points[2 * chosen[i]] - x0) * scale) | 0;
    const y = ((points[2 * chosen[i] + 1] - y0) * scale) | 0;
    keys[i] = tall ? hilbertKey(y, x) : hilbertKey(x, y);
  }
  return true;
}

/** Keys, and the points they belong to. */
type Keyed = [keys: Int32Array, order: Uint32Array];

/** One stable pass of a radix sort. */
function sortByDigit([keys, order]: Keyed, [sortedKeys, sortedOrder]: Keyed, shift: number): void {
  const starts = new Int32Array(DIGIT_MASK + 2);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >>> shift) & DIGIT_MASK) + 1]++;
  for (let digit = 0; digit <= DIGIT_MASK; digit++) starts[digit + 1] += starts[digit];
  for (let i = 0; i < keys.length; i++) {
    const place = starts[(keys[i] >>> shift) & DIGIT_MASK]++;
    sortedKeys[place] = keys[i];
    sortedOrder[place] = order[i];
  }
}

/** Sorts `order` in place; the other three arrays, of the same length, are working space. */
function sortAlongCurve(points: Float64Array, [keys, order]: Keyed, [spareKeys, spareOrder]: Keyed): void {
  if (!computeKeys(points, order, spareKeys)) return;
  spareOrder.set(order);
  sortByDigit([spareKeys, spareOrder], [keys, order], 0);
  sortByDigit([keys, order], [spareKeys, spareOrder], DIGIT_BITS);
  sortByDigit([spareKeys, spareOrder], [keys, order], 2 * DIGIT_BITS);

  // On a strongly graded mesh many points share a key. Each such run gets a curve of its own.
  for (let first = 0, end = 1; first < keys.length; first = end++) {
    while (end < keys.length && keys[end] === keys[first]) end++;
    if (end - first <= SHORT_RUN) continue;
    sortAlongCurve(
      points,
      [keys.subarray(first, end), order.subarray(first, end)],
      [spareKeys.subarray(first, end), spareOrder.subarray(first, end)],
    );
  }
}

/** The indices of the points (x at 2p, y at 2p + 1) along a Hilbert curve. `scratch` has 12 bytes a point. */
export function hilbertOrder(
  points: Float64Array,
  scratch: ArrayBufferLike = new ArrayBuffer(6 * points.length),
): Uint32Array {
  const count = points.length / 2;
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  sortAlongCurve(
    points,
    [new Int32Array(scratch, 0, count), order],
    [new Int32Array(scratch, 4 * count, count), new Uint32Array(scratch, 8 * count, count)],
  );
  return order;
}
