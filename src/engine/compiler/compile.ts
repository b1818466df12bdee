// WGSL to WebAssembly SIMD, four invocations to a vector. docs/simd.md describes the subset and the passes.

import type * as Ast from 'wgsl_reflect';
import { InputError } from '../../errors.ts';
import type { ShaderFile } from '../../shaders.ts';
import { Arithmetic } from './arithmetic.ts';
import { emit } from './emit.ts';
import type { Binder } from './expressions.ts';
import { Block, vectorBytes } from './graph.ts';
import { Outline } from './outline.ts';
import { ShaderError } from './parse.ts';
import { Translator } from './statements.ts';
import {
  type Bytes,
  CONTROL,
  encodeModule,
  I32,
  LOCAL,
  SCALAR,
  signed,
  simd,
  unsigned,
  VECTOR,
  VOID,
  type WasmFunction,
} from './wasm.ts';

const LANES = 4;
/** Up to this count, one loop with masks is done sooner than two would be compiled. */
const LARGEST_MASKED = 16_384;

/**
 * Runs the invocations from `begin`, a multiple of four, up to `end`, a multiple of four or the kernel's count.
 * `argument` is the address of the buffer bound as `'argument'`.
 */
export type CompiledKernel = (begin: number, end: number, argument: number) => void;

export interface KernelSource {
  /** A function `fn NAME(index: u32)`. */
  kernel: string;
  count: number;
  /** Whether it gets only a few of those invocations. */
  isRare?: boolean;
  /** Values for `override` declarations, and for u32 members of uniforms, as `NAME.MEMBER`. */
  constants?: Record<string, number>;
}

export interface CompileOptions {
  /** The module exports each under its position in this list. */
  kernels: KernelSource[];
  /** The address of each buffer, by the name of its variable. */
  addresses: Record<string, number | 'argument'>;
  /** By buffer of u32: the number of bits by which its entries have been shifted left. */
  shifts?: Record<string, number>;
  /** Whether the memory, imported as `env.memory`, is shared. */
  shared: boolean;
  /** Stands in for the plain arithmetic. Tests use it to take the liberties that WGSL gives a driver. */
  arithmetic?: () => Arithmetic;
}

export function compileShaders(
  files: readonly ShaderFile[],
  options: CompileOptions,
): Uint8Array<ArrayBuffer> {
  const declarations = new Outline(files);
  try {
    const functions: WasmFunction[] = [];
    const compiled = new Map<string, number>();
    const exported = options.kernels.map((source) => {
      const add = (partial: boolean): number =>
        functions.push(compileLoop(declarations, source, options, partial)) - 1;
      const key = JSON.stringify(source);
      if (!compiled.has(key)) {
        const isRagged = source.count % LANES !== 0;
        const needsBoth = isRagged && source.count > (source.isRare ? 16 : 1) * LARGEST_MASKED;
        compiled.set(key, needsBoth ? functions.push(entryPoint(add(false), add(true))) - 1 : add(isRagged));
      }
      return compiled.get(key) as number;
    });
    return encodeModule(functions, exported, options.shared);
  } catch (error) {
    if (!(error instanceof ShaderError)) throw error;
    const file = error.within && declarations.fileOf(error.within);
    throw new InputError(file ? `${file.name}:${error.line}: ${error.message}` : error.message);
  }
}

/** A loop over whole vectors or, if `partial`, over ones whose lanes past the end are masked. */
function compileLoop(
  declarations: Outline,
  { kernel: name, constants = {} }: KernelSource,
  options: CompileOptions,
  partial: boolean,
): WasmFunction {
  const kernel = declarations.get(name) as Ast.Function | undefined;
  if (kernel?.args?.length !== 1) throw new ShaderError(`There is no function ${name}(index: u32).`);
  const math = options.arithmetic?.() ?? new Arithmetic();
  const [begin, end, argument] = [0, 1, 2].map((value) =>
    math.create('parameter', 'word', [], [], { value }),
  );
  const bind: Binder = (buffer) => {
    const address = options.addresses[buffer];
    if (address === undefined) throw new ShaderError(`No buffer is bound to "${buffer}".`);
    if (address !== 'argument')
      return { start: address, bytes: math.constant('u32', 0), shift: options.shifts?.[buffer] };
    return { start: 0, bytes: math.pure('splat', 'u32', VECTOR.splat, [argument]) };
  };

  const body = new Block(math.root, true);
  const [first, again] = [math.variable('word', true, body), math.variable('word', true, body)];
  const addLanes = [...VECTOR.splat, ...vectorBytes('u32', [0, 1, 2, 3]), ...simd(174)];
  const index = math.create('index', 'u32', addLanes, [first], { uniform: false });
  const mask = partial
    ? math.apply('<', index, math.pure('splat', 'u32', VECTOR.splat, [end]))
    : math.constant('bool', 1);
  const translator = new Translator({ declarations, bind, constants }, math, mask);
  math.within(body, () => {
    translator.inline(kernel, [index]);
    const next = math.scalar('add', first, math.word(LANES));
    math.add({
      kind: 'assign',
      assignments: [
        [first, next],
        [again, math.scalar('ltU', next, end)],
      ],
    });
  });
  math.add({ kind: 'assign', assignments: [[first, begin]] });
  math.add({ kind: 'loop', body, again });
  translator.atomics.flush();
  return emit(math);
}

/** Splits the range at its last multiple of four, between the two functions with these indices. */
function entryPoint(whole: number, partial: number): WasmFunction {
  const [begin, end, argument, split] = [0, 1, 2, 3].map((local) => [LOCAL.get, local]);
  const callIfAny = (callee: number, from: Bytes, to: Bytes): Bytes =>
    [
      from,
      to,
      SCALAR.ltU,
      CONTROL.if,
      VOID,
      from,
      to,
      argument,
      CONTROL.call,
      unsigned(callee),
      CONTROL.end,
    ].flat();
  const code = [
    [...end, SCALAR.const, ...signed(-LANES), SCALAR.and, LOCAL.set, 3],
    callIfAny(whole, begin, split),
    callIfAny(partial, split, end),
  ];
  return { locals: [I32], code: code.flat() };
}
