// The WebAssembly binary format: the instructions that the compiler uses, and the module around them.

export type Bytes = number[];

export function unsigned(value: number): Bytes {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

export function signed(value: number): Bytes {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

export const simd = (opcode: number): Bytes => [0xfd, ...unsigned(opcode)];

export const I32 = 0x7f;
export const V128 = 0x7b;
export const VOID = 0x40;

export const CONTROL = { loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, branchIf: 0x0d, call: 0x10 };
export const LOCAL = { get: 0x20, set: 0x21, tee: 0x22 };

export const SCALAR = {
  load: 0x28,
  const: 0x41,
  ne: 0x47,
  ltU: 0x49,
  add: 0x6a,
  mul: 0x6c,
  divS: 0x6d,
  divU: 0x6e,
  and: 0x71,
  shl: 0x74,
  shrS: 0x75,
  shrU: 0x76,
};

export const ATOMIC = { load: [0xfe, 0x10], compareExchange: [0xfe, 0x48] };

export const VECTOR = {
  load: simd(0),
  load32Splat: simd(9),
  store: simd(11),
  const: simd(12),
  shuffle: simd(13),
  splat: simd(17),
  extractLane: simd(27),
  replaceLane: simd(28),
  bitselect: simd(82),
  anyTrue: simd(83),
  load32Lane: simd(86),
  load64Lane: simd(87),
  store32Lane: simd(90),
  store64Lane: simd(91),
  load32Zero: simd(92),
  load64Zero: simd(93),
  allTrue: simd(163),
  shl: simd(171),
  shrS: simd(172),
  shrU: simd(173),
  i32FromF32: simd(248),
  u32FromF32: simd(249),
  f32FromI32: simd(250),
  f32FromU32: simd(251),
};

/** The operand of a memory instruction: word alignment, and a constant added to the address. */
export const memoryOperand = (offset: number): Bytes => [2, ...unsigned(offset)];

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

/** A function of three i32 parameters and no result. */
export interface WasmFunction {
  /** The type of each local after the parameters. */
  locals: number[];
  code: Bytes;
}

const sized = (bytes: Bytes): Bytes => unsigned(bytes.length).concat(bytes);
const list = (items: Bytes[]): Bytes => unsigned(items.length).concat(...items);
const section = (id: number, items: Bytes[]): Bytes => [id].concat(sized(list(items)));
const text = (name: string): Bytes => sized([...new TextEncoder().encode(name)]);

/** A module that imports its memory as `env.memory`, and exports some functions under the names 0, 1, 2, … */
export function encodeModule(
  functions: WasmFunction[],
  exported: number[],
  shared: boolean,
): Uint8Array<ArrayBuffer> {
  const limits = shared ? [3, 1, ...unsigned(MAX_PAGES)] : [0, 1];
  const signatures = functions.map(() => [0]);
  const exports = exported.map((index, position) => [...text(`${position}`), 0, ...unsigned(index)]);
  const bodies = functions.map(({ locals, code }) =>
    sized(list(locals.map((type) => [1, type])).concat(code, CONTROL.end)),
  );
  return new Uint8Array(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [[0x60, 3, I32, I32, I32, 0]]),
      section(2, [[...text('env'), ...text('memory'), 2, ...limits]]),
      section(3, signatures),
      section(7, exports),
      section(10, bodies),
    ),
  );
}
