// Helpers for long lists of numbers.

/** A hash that maps 32-bit integers one to one. */
export function scramble(value: number): number {
  const mixed = Math.imul(value + 1, 0x9e3779b1);
  const remixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return remixed ^ (remixed >>> 13);
}

/** A typed array that grows, so that memory follows what a file holds and not what it claims. */
export class List<Values extends Uint32Array | Float64Array> {
  length = 0;
  private buffer: Values;
  private readonly Type: new (
    length: number,
  ) => Values;

  constructor(Type: new (length: number) => Values) {
    this.Type = Type;
    this.buffer = new Type(8);
  }

  push(value: number): void {
    if (this.length === this.buffer.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = value;
  }

  /** Shares the list's memory. */
  view(): Values {
    return this.buffer.subarray(0, this.length) as Values;
  }

  copy(): Values {
    return this.buffer.slice(0, this.length) as Values;
  }
}

/** Items sorted by key: those with key k are in `items` from `starts[k]` up to `starts[k + 1]`. */
export function groupBy(
  count: number,
  keys: number,
  keyOf: (item: number) => number,
): Record<'starts' | 'items', Uint32Array> {
  const starts = new Uint32Array(keys + 2);
  for (let item = 0; item < count; item++) starts[keyOf(item) + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const items = new Uint32Array(count);
  for (let item = 0; item < count; item++) items[starts[keyOf(item) + 1]++] = item;
  return { starts, items };
}
