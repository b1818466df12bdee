import { type OpenAdapter, openAdapter } from '../../engine/gpu/device.ts';
import { limitsFor } from '../../engine/gpu/limits.ts';
import type { Order } from '../protocol.ts';

/** Calls on a lost device fail first; word of the loss comes within about this many milliseconds. */
const WORD_OF_LOSS_MS = 200;

/** The device that the solver and the painter share. */
export class Device {
  readonly device: GPUDevice;
  readonly name: string;
  readonly software: boolean;
  isLost = false;

  /** A software adapter is slower than the CPU's own code, so it is used only when `gpu` is asked for. */
  static async open({ backend, webgpu }: Order, onLost: () => void): Promise<Device | undefined> {
    const opening = openAdapter(webgpu ? navigator.gpu : undefined);
    const found = await (backend === 'gpu' ? opening : opening.catch(() => undefined));
    if (!found || (found.software && backend !== 'gpu')) return undefined;
    const requiredLimits = limitsFor(found.adapter);
    return new Device(await found.adapter.requestDevice({ requiredLimits }), found, onLost);
  }

  private constructor(device: GPUDevice, { name, software }: OpenAdapter, onLost: () => void) {
    this.device = device;
    this.name = name;
    this.software = software;
    device.lost.then(() => {
      this.isLost = true;
      onLost();
    });
  }

  async provesLost(): Promise<boolean> {
    await Promise.race([this.device.lost, new Promise((resolve) => setTimeout(resolve, WORD_OF_LOSS_MS))]);
    return this.isLost;
  }
}
