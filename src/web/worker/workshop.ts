import type { Setup } from '../../case/setup.ts';
import { InputError } from '../../errors.ts';
import { browserPlatform } from '../../library/browser.ts';
import { gpuBackend } from '../../methods/kernel-backend.ts';
import { createBackend, fallbackNote } from '../../run/choose-backend.ts';
import { Run } from '../../run/run.ts';
import { CpuPainter } from '../paint/cpu-painter.ts';
import { GpuPainter } from '../paint/gpu-painter.ts';
import type { Order } from '../protocol.ts';
import { shadingOf } from './describe.ts';
import { Device } from './device.ts';
import { announce } from './news.ts';
import { Picture } from './picture.ts';

/** Makes runs and pictures, on one device or on none. */
export class Workshop {
  readonly device?: Device;
  private readonly backend: Order['backend'];
  private readonly note?: string;

  /** Gives `work` a workshop with a device. If that fails and `gpu` was not asked for, it gives it one without. */
  static async open<Result>(order: Order, work: (workshop: Workshop) => Promise<Result>): Promise<Result> {
    try {
      return await work(
        new Workshop(order.backend, await Device.open(order, () => announce({ type: 'lost' }))),
      );
    } catch (error) {
      if (order.backend === 'gpu' || error instanceof InputError) throw error;
      return work(
        new Workshop(order.backend, undefined, order.backend === 'auto' ? fallbackNote(error) : undefined),
      );
    }
  }

  private constructor(backend: Order['backend'], device?: Device, note?: string) {
    this.backend = backend;
    this.device = device;
    this.note = note;
  }

  async run(setup: Setup): Promise<Run> {
    const { backend, device } = this;
    const { problem } = setup;
    const run = await Run.start(setup, () =>
      device && (backend === 'auto' || backend === 'gpu')
        ? gpuBackend(problem, device)
        : createBackend(problem, { backend: backend === 'auto' ? 'simd' : backend }, browserPlatform),
    );
    run.backend.note ??= this.note;
    return run;
  }

  async picture(setup: Setup): Promise<Picture> {
    const { mesh } = setup.problem;
    const { device } = this;
    return new Picture(
      device
        ? await GpuPainter.create(device.device, mesh, shadingOf(setup) !== undefined)
        : new CpuPainter(mesh),
    );
  }
}
