import type { Engine } from '../engine/engine.ts';
import { GpuEngine, type GpuSource } from '../engine/gpu/gpu.ts';
import type { Method } from '../engine/method.ts';
import { SimdEngine, type SimdOptions } from '../engine/simd/simd.ts';
import type { Batch, Progress } from '../engine/stepping.ts';
import type { Model } from '../equations/equation.ts';
import type { Backend, Contents, Problem, Recording } from './backend.ts';
import { muscl } from './muscl/muscl.ts';
import { swept } from './swept/swept.ts';

export const methodFor = (problem: Problem): Method =>
  problem.method?.kernels(problem) ?? (problem.scheme.sweptDegree ? swept(problem) : muscl(problem));

export async function gpuBackend(problem: Problem, source: GpuSource): Promise<Backend> {
  const engine = await GpuEngine.create(methodFor(problem), source);
  const recording: Recording = {
    watch: (cells) => engine.watch(cells),
    async read(mark) {
      const { watched, accounts } = await engine.tally(mark);
      return { cells: joinWords(problem.model, watched), accounts };
    },
  };
  return Object.assign(new KernelBackend(engine, problem.model), { software: engine.software, recording });
}

export async function simdBackend(problem: Problem, options: SimdOptions): Promise<Backend> {
  const engine = await SimdEngine.create(methodFor(problem), options);
  return Object.assign(new KernelBackend(engine, problem.model), { threads: engine.threads });
}

/** A state, from the fields with the roles `state` and `remainder`. */
function joinWords({ twoWords, background }: Model, words: Float64Array): Float64Array {
  if (background) return words.map((departure, i) => background[i % background.length] + departure);
  const count = words.length / 2;
  return twoWords ? words.subarray(0, count).map((leading, i) => leading + words[count + i]) : words;
}

/**
 * An engine as the driver sees it. Each number of the state is the sum of a large part and a fine one in f32.
 * The large part is the model's background or, with two words, the leading word.
 */
class KernelBackend implements Backend {
  readonly name: Engine['name'];
  readonly adapter: string;
  readonly engine: Engine;
  private readonly model: Model;

  constructor(engine: Engine, model: Model) {
    this.name = engine.name;
    this.adapter = engine.adapter;
    this.engine = engine;
    this.model = model;
  }

  advance(batch: Batch): Promise<Progress> {
    return this.engine.advance(batch);
  }

  write({ state, fine, auxiliary, ledger, peaks: peak }: Contents): Promise<void> {
    const { twoWords, background } = this.model;
    if (!twoWords && !background) return this.engine.write({ state, auxiliary, ledger, peak });
    const large = state.map((sum, i) =>
      background ? background[i % background.length] : Math.fround(sum - (fine[i] ?? 0)),
    );
    // Where the fine part fits its sum, it has digits that the sum has lost.
    const small = state.map((sum, i) => (large[i] + fine[i] === sum ? fine[i] : sum - large[i]));
    return this.engine.write({
      ...(twoWords ? { state: large, remainder: small } : { state: small }),
      auxiliary,
      ledger,
      peak,
    });
  }

  read(part: keyof Contents): Promise<Float64Array> {
    if (part === 'state') return this.readCells();
    if (part === 'fine') return this.engine.read([this.model.background ? 'state' : 'remainder']);
    return this.engine.read([part === 'peaks' ? 'peak' : part]);
  }

  async readCells(cells?: readonly number[]): Promise<Float64Array> {
    return joinWords(this.model, await this.engine.read(['state', 'remainder'], cells));
  }

  readRates(): Promise<Float64Array> {
    return this.engine.read(['rate']);
  }

  clearLedger(): void {
    this.engine.clear('ledger');
  }

  reloadInputs(): void {
    this.engine.reloadTables();
  }

  dispose(): void {
    this.engine.dispose();
  }
}
