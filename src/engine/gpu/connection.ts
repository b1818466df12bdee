import { RunError } from '../../errors.ts';
import { joinShaders, locateLine, type ShaderFile } from '../../shaders.ts';

/** The flags of GPUBufferUsage, which is no global in Node. */
export const USAGE = { mapRead: 1, copyFrom: 4, copyTo: 8, uniform: 64, storage: 128 } as const;
const MAP_READ = 1;

export interface Slice {
  buffer: GPUBuffer;
  firstWord: number;
  words: number;
}

function driverFault(message: string): RunError {
  return new RunError(
    `The GPU's driver has failed (${message.trim()}). Update it, or use the simd back end.`,
  );
}

/** A device, watched so that its loss and its errors reach the caller. */
export class Connection {
  readonly device: GPUDevice;
  private lost?: GPUDeviceLostInfo;
  private staging?: GPUBuffer;
  private reading: Promise<unknown> = Promise.resolve();

  constructor(device: GPUDevice) {
    this.device = device;
    device.lost.then((info) => {
      this.lost = info;
    });
  }

  buffer(label: string, words: number, usage: number): GPUBuffer {
    // A binding may not be empty, and must hold one element of its type.
    const size = 4 * Math.max(words, 64);
    return this.device.createBuffer({ label, size, usage: usage | USAGE.copyFrom | USAGE.copyTo });
  }

  /** Writes in pieces, because a browser copies each write through shared memory. */
  upload(
    buffer: GPUBuffer,
    firstWord: number,
    words: Uint32Array<ArrayBuffer> | Float32Array<ArrayBuffer>,
  ): void {
    const piece = 1 << 22;
    for (let at = 0; at < words.length; at += piece) {
      const count = Math.min(piece, words.length - at);
      this.device.queue.writeBuffer(
        buffer,
        4 * (firstWord + at),
        words.buffer,
        words.byteOffset + 4 * at,
        4 * count,
      );
    }
  }

  /** Waits for all work so far, and copies the slices to the host. */
  download(slices: Slice[]): Promise<Uint32Array[]> {
    // One staging buffer serves all reads, in turn.
    const result = this.reading.then(() => this.copyOut(slices));
    this.reading = result.catch(() => undefined);
    return result;
  }

  private async copyOut(slices: Slice[]): Promise<Uint32Array[]> {
    const size = Math.max(4, 4 * slices.reduce((sum, { words }) => sum + words, 0));
    if (!this.staging || this.staging.size < size) {
      this.staging?.destroy();
      this.staging = this.device.createBuffer({ size, usage: USAGE.mapRead | USAGE.copyTo });
    }
    const { staging } = this;
    const encoder = this.device.createCommandEncoder();
    let at = 0;
    const starts = slices.map(({ buffer, firstWord, words }) => {
      encoder.copyBufferToBuffer(buffer, 4 * firstWord, staging, 4 * at, 4 * words);
      at += words;
      return at - words;
    });
    this.device.queue.submit([encoder.finish()]);
    try {
      await staging.mapAsync(MAP_READ, 0, size);
      const all = new Uint32Array(staging.getMappedRange(0, size).slice(0));
      staging.unmap();
      return slices.map(({ words }, index) => all.subarray(starts[index], starts[index] + words));
    } catch (error) {
      throw await this.explain(error);
    }
  }

  async compile(files: readonly ShaderFile[]): Promise<GPUShaderModule> {
    const module = this.device.createShaderModule({ code: joinShaders(files) });
    const { messages } = await module.getCompilationInfo();
    const error = [...messages].find((message) => message.type === 'error');
    if (error) throw new RunError(`${locateLine(files, error.lineNum)}: ${error.message}`);
    return module;
  }

  /** Runs `work`, and throws what the device has to say against it. */
  async guarded<Result>(work: () => Promise<Result>): Promise<Result> {
    this.device.pushErrorScope('internal');
    this.device.pushErrorScope('out-of-memory');
    this.device.pushErrorScope('validation');
    const outcome = await work().then(
      (result) => ({ result }),
      (error: unknown) => ({ error }),
    );
    const popped = [0, 1, 2].map(() => this.device.popErrorScope());
    const [invalid, exhausted, internal] = await Promise.all(popped.map((scope) => scope.catch(() => null)));
    if (exhausted)
      throw new RunError('The GPU has run out of memory. Use a smaller mesh, or the simd back end.');
    if (internal) throw driverFault(internal.message);
    if ('error' in outcome) throw await this.explain(outcome.error);
    if (invalid) throw await this.explain(new RunError(`The GPU refused a command: ${invalid.message}`));
    return outcome.result;
  }

  /** Calls on a lost device fail without saying why, and word of the loss may come a little later. */
  private async explain(error: unknown): Promise<unknown> {
    if (!this.lost)
      await Promise.race([this.device.lost, new Promise((resolve) => setTimeout(resolve, 200))]);
    // A pipeline that is made asynchronously reports to no error scope.
    if (!this.lost)
      return (error as Error)?.name === 'GPUPipelineError' ? driverFault((error as Error).message) : error;
    return new RunError(
      `The GPU device was lost (${this.lost.message.trim() || this.lost.reason}). ` +
        'Carry on from the last checkpoint; if it happens again, use the simd back end.',
    );
  }
}
