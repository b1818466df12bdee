// The host's side of shaders/engine/tally.wgsl, which keeps a run's series on the device.
import { shader } from '../../shaders.ts';
import { Outline } from '../compiler/outline.ts';
import { copyConstant } from '../lowering.ts';
import { type Account, asFloats, type Tally } from '../method.ts';
import type { Program } from '../program.ts';
import { type Slice, USAGE } from './connection.ts';
import { compileGuest, type Dispatch, type Resident } from './pipelines.ts';

/** An account is summed in parts of at least so many entries, and in at most so many parts. */
const [SMALLEST_PART, MOST_PARTS] = [64, 4096];
/** The log has no more rows than this, nor many more words. */
const [MOST_ROWS, MOST_WORDS] = [257, 2 ** 18];

export class Recorder {
  /** How many marks a batch may have. Row 0 of the log is for its end. */
  readonly capacity: number;
  private readonly program: Program;
  private readonly accounts: Account[];
  private readonly watchedFields: string[];
  private readonly elements: readonly number[];
  private readonly width: number;
  private readonly watchedWords: number;
  private readonly rowWords: number;
  /** Four words for each part: its ledger, its first element, its end and its stride. */
  private readonly parts: number[] = [];
  /** By account: its first part. */
  private readonly firstParts = [0];
  private readonly buffers: Record<'plan' | 'log', GPUBuffer>;
  private dispatches: Dispatch[] = [];

  static async create(engine: Resident, mark: GPUBuffer, elements: readonly number[]): Promise<Recorder> {
    const recorder = new Recorder(engine, elements);
    const { program, accounts, width, parts, watchedWords, buffers } = recorder;
    const files = [{ name: '(tally)', text: recorder.definitions() }, shader('engine/tally')];
    const outline = new Outline([...program.files, ...files]);
    const counts = {
      sumPart: parts.length / 4,
      sumAccount: accounts.length * width,
      logWatched: watchedWords,
    };
    const launches = Object.entries(counts).map(([entry, count]) => {
      return { entry, count, guard: 'mark.isDue != 0u', uses: program.storageUsedBy(entry, outline) };
    });
    recorder.dispatches = await compileGuest(engine, launches, files, [
      ['uniform', mark],
      ['read-only-storage', buffers.plan],
      ['storage', buffers.log],
    ]);
    return recorder;
  }

  private constructor({ program, connection }: Resident, elements: readonly number[]) {
    const { fields } = program;
    this.program = program;
    this.elements = elements;
    this.accounts = program.method.accounts ?? [];
    this.watchedFields = ['state', 'remainder'].flatMap((role) =>
      Object.keys(fields).filter((name) => fields[name].role === role),
    );
    this.width = Math.max(1, ...this.accounts.map(({ field }) => fields[field].width));
    this.watchedWords = this.watchedFields.reduce(
      (sum, name) => sum + fields[name].width * elements.length,
      0,
    );
    this.rowWords = this.watchedWords + 3 * this.width * this.accounts.length;
    this.capacity = Math.max(1, Math.min(MOST_ROWS, Math.floor(MOST_WORDS / this.rowWords)) - 1);
    for (const { field, first, count } of this.accounts) {
      const ledger = this.accounts.findIndex((account) => account.field === field);
      const stride = Math.min(MOST_PARTS, Math.ceil(count / SMALLEST_PART));
      for (let part = 0; part < stride; part++) this.parts.push(ledger, first + part, first + count, stride);
      this.firstParts.push(this.parts.length / 4);
    }
    const plan = Uint32Array.from([this.parts, this.firstParts, elements].flat());
    this.buffers = {
      plan: connection.buffer('tallyPlan', plan.length, USAGE.storage),
      log: connection.buffer('tallyLog', this.firstRow + (this.capacity + 1) * this.rowWords, USAGE.storage),
    };
    connection.upload(this.buffers.plan, 0, plan);
  }

  /** The parts' sums come before the rows. */
  private get firstRow(): number {
    return 3 * this.width * (this.parts.length / 4);
  }

  private definitions(): string {
    const { program, accounts, elements, parts, firstParts, width } = this;
    const ledgers = accounts.flatMap(({ field, divisor = '1.0' }, ledger) => {
      if (accounts.findIndex((account) => account.field === field) < ledger) return [];
      const entry = `${field}[mark.copy * ${copyConstant(field)} + element]`;
      const components = Array.from({ length: width }, (_, i) => `found[${i}] / (${divisor})`);
      return `if (ledger == ${ledger}u) {
        let found = ${entry};
        if (mark.empties != 0u) { ${entry} = ${program.fields[field].type}(); }
        return LedgerEntry(${components.join(', ')});
      }`;
    });
    let first = 0;
    const watched = this.watchedFields.map((field) => {
      const count = program.fields[field].width;
      const place = `(word - ${first}u)`;
      first += count * elements.length;
      const element = `tallyPlan[${parts.length + firstParts.length}u + ${place} / ${count}u]`;
      return `if (word < ${first}u) { return ${field}[mark.copy * ${copyConstant(field)} + ${element}][${place} % ${count}u]; }`;
    });
    return `const LEDGER_WIDTH = ${width}u;
      const ACCOUNT_PARTS = ${parts.length}u;
      const FIRST_ROW = ${this.firstRow}u;
      const ROW_WORDS = ${this.rowWords}u;
      const WATCHED_WORDS = ${this.watchedWords}u;
      fn takeEntry(ledger: u32, element: u32) -> LedgerEntry { ${ledgers.join(' ')} return LedgerEntry(); }
      fn watchedWord(word: u32) -> f32 { ${watched.join(' ')} return 0.0; }`;
  }

  /** Takes a tally, if the mark says that one is due. */
  dispatch(encoder: GPUComputePassEncoder): void {
    for (const dispatch of this.dispatches) dispatch(encoder, 0);
  }

  /** What is to be read back after a batch with so many marks. */
  sliceFor(marks: number): Slice {
    return { buffer: this.buffers.log, firstWord: this.firstRow, words: (marks + 1) * this.rowWords };
  }

  interpret(words: Uint32Array, row: number): Tally {
    const { width, watchedWords, rowWords } = this;
    const floats = asFloats(words).subarray(row * rowWords);
    const accounts = this.accounts.map((_, account) => {
      const starts = Array.from({ length: width }, (_, i) => watchedWords + 3 * (account * width + i));
      return {
        net: starts.map((at) => floats[at] + floats[at + 1]),
        gross: starts.map((at) => floats[at + 2]),
      };
    });
    return { watched: Float64Array.from(floats.subarray(0, watchedWords)), accounts };
  }

  dispose(): void {
    for (const buffer of Object.values(this.buffers)) buffer.destroy();
  }
}
