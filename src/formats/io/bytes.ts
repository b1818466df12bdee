/** Joins text, as UTF-8, and bytes. */
export function joinBytes(parts: readonly (string | Uint8Array)[]): Uint8Array {
  const encoder = new TextEncoder();
  const chunks = parts.map((part) => (typeof part === 'string' ? encoder.encode(part) : part));
  const joined = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** Where an ASCII text next occurs, or -1. */
export function findText(bytes: Uint8Array, text: string, from = 0): number {
  const first = text.charCodeAt(0);
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    let matched = 1;
    while (matched < text.length && bytes[at + matched] === text.charCodeAt(matched)) matched++;
    if (matched === text.length) return at;
  }
  return -1;
}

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
