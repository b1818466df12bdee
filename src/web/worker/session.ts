import { CaseFormulas } from '../../case/formulas.ts';
import { override, sizeOf } from '../../case/overrides.ts';
import { type Setup, setUp } from '../../case/setup.ts';
import { InputError } from '../../errors.ts';
import { browserPlatform } from '../../library/browser.ts';
import { boundingBox } from '../../mesh/locate.ts';
import type { Boundary, Mesh } from '../../mesh/mesh.ts';
import { nextSide } from '../../mesh/sides.ts';
import { gpuBackend } from '../../methods/kernel-backend.ts';
import { schemesFor } from '../../methods/muscl/schemes/registry.ts';
import { finiteRange, type Range } from '../../render/ticks.ts';
import { createBackend, fallbackNote } from '../../run/choose-backend.ts';
import { CpuPainter } from '../paint/cpu-painter.ts';
import { GpuPainter } from '../paint/gpu-painter.ts';
import type { Description, Machine, Order, Position } from '../protocol.ts';
import { Device } from './device.ts';
import { announce, reportProgress } from './news.ts';
import { Pane } from './pane.ts';
import { caseOf } from './source.ts';

/** After so many lost devices the session gives up on WebGPU. */
const MOST_LOSSES = 3;

/** One case in one or two panes, with the device that they share. */
export class Session {
  readonly panes: Pane[];
  private order: Order;
  private device?: Device;
  private losses = 0;

  static async open(order: Order): Promise<Session> {
    const file = caseOf(order);
    const setups = [await setUp(file)];
    if (order.compare)
      setups.push(await setUp(override(file, { scheme: order.compare }), setups[0].problem.mesh.source));
    const session = new Session(order, setups);
    reportProgress('Compiling the shaders');
    await session.start();
    return session;
  }

  private constructor(order: Order, setups: Setup[]) {
    this.order = order;
    this.panes = setups.map((setup) => new Pane(setup));
  }

  private async start(): Promise<void> {
    try {
      await this.startOn(await Device.open(this.order, () => announce({ type: 'lost' })));
    } catch (error) {
      if (this.order.backend === 'gpu' || error instanceof InputError) throw error;
      await this.startOn(undefined);
      if (this.order.backend === 'auto')
        for (const { run } of this.panes) run.backend.note = fallbackNote(error);
    }
  }

  private async startOn(device: Device | undefined): Promise<void> {
    const { backend } = this.order;
    const onDevice = backend === 'auto' || backend === 'gpu' ? device : undefined;
    this.device = device;
    for (const pane of this.panes) {
      const { problem } = pane.setup;
      await pane.start(
        () =>
          onDevice
            ? gpuBackend(problem, onDevice)
            : createBackend(problem, { backend: backend === 'auto' ? 'simd' : backend }, browserPlatform),
        () => (device ? GpuPainter.create(device.device, problem.mesh) : new CpuPainter(problem.mesh)),
      );
    }
  }

  /** Does some work; if the device is lost before or during it, does it from the last saved state. */
  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        if (this.device?.isLost) await this.recover();
        return await work();
      } catch (error) {
        if (!(await this.device?.provesLost())) throw error;
      }
    }
  }

  each<Result>(work: (pane: Pane) => Promise<Result>): Promise<Result[]> {
    return this.use(async () => {
      const results: Result[] = [];
      for (const pane of this.panes) results.push(await work(pane));
      return results;
    });
  }

  private async recover(): Promise<void> {
    const { backend } = this.order;
    const withoutGpu: Order = { ...this.order, webgpu: false, backend: backend === 'gpu' ? 'simd' : backend };
    if (++this.losses >= MOST_LOSSES) this.order = withoutGpu;
    await this.start().catch(() => {
      this.order = withoutGpu;
      return this.start();
    });
    const { machine } = this;
    const { time, steps } = this.panes[0].run;
    const where = this.device ? 'with a new device' : `on ${machine.backend}, without WebGPU`;
    const message = `The GPU device was lost. The run carries on ${where}, from the last saved state: t = ${Number(time.toPrecision(5))}, step ${steps}.`;
    announce({ type: 'recovered', message, machine });
  }

  /** Steps for about so many seconds, and stops once past a time. Neither changes the steps taken. */
  async advance(seconds: number, notBeyond: number): Promise<Position[]> {
    const deadline = performance.now() + 1000 * seconds;
    do {
      const [behind, ahead] = this.panes.toSorted((a, b) => a.run.time - b.run.time);
      const { time, finished, clock } = behind.run;
      if (finished || time > notBeyond) break;
      // Two panes take turns, and each gets only a few steps ahead of the other.
      const turn = ahead ? (ahead.run.time - time) / clock.state.dt + 4 : Number.POSITIVE_INFINITY;
      const steps = clock.state.dt > 0 ? Math.ceil(Math.min(turn, (notBeyond - time) / clock.state.dt)) : 1;
      await behind.advance({ steps: Math.max(1, steps), seconds: (deadline - performance.now()) / 1000 });
    } while (performance.now() < deadline);
    return this.panes.map(({ position }) => position);
  }

  /** One step of the first pane; the second keeps up. */
  async step(): Promise<Position[]> {
    const [first, second] = this.panes;
    await first.advance({ steps: 1 });
    while (second && second.run.time < first.run.time) await second.advance({ steps: 1 });
    return this.panes.map(({ position }) => position);
  }

  /** Keeps what a cross-check of each pane has found, and gives its range by field. */
  holdDifferences(differences: Map<string, Float64Array>[]): Record<string, Range> {
    for (const [index, pane] of this.panes.entries()) pane.holdDifference(differences[index]);
    const rangeOf = (name: string): Range =>
      finiteRange(differences.flatMap((fields) => finiteRange(fields.get(name) ?? [])));
    return Object.fromEntries([...differences[0].keys()].map((name) => [name, rangeOf(name)]));
  }

  private get machine(): Machine {
    const { name, adapter, software = false } = this.panes[0].run.backend;
    return { backend: name, adapter, software, drawnBy: this.device ? 'WebGPU' : 'CPU' };
  }

  describe(): Description {
    const { file, problem, exact, probes, schedule } = this.panes[0].setup;
    const { mesh, model } = problem;
    const { spec } = file;
    const refinements = typeof spec.mesh === 'string' ? 0 : (spec.mesh.refine ?? 0);
    return {
      title: spec.title ?? file.path.replace(/\.jsonc?$/, ''),
      description: spec.description ?? '',
      box: boundingBox(mesh),
      cells: mesh.cellCount,
      size: sizeOf(spec),
      refinements: new CaseFormulas(spec).number(refinements, 'mesh.refine'),
      end: schedule.end,
      fields: model.fields.map(({ name, label, shown }) => ({
        name,
        label,
        shown,
        hasExact: exact.has(name),
      })),
      schemes: schemesFor({ mesh, model }).map(({ name, description }) => ({ name, description })),
      paneSchemes: this.panes.map(({ setup }) => setup.problem.scheme.name),
      boundaries: mesh.boundaries.map((boundary) => ({
        name: boundary.name,
        edges: edgesOf(mesh, boundary),
      })),
      probes: [...probes].map(([name, cell]) => ({
        name,
        at: [mesh.centroids[2 * cell], mesh.centroids[2 * cell + 1]],
      })),
      notes: [...new Set(this.panes.flatMap(({ run }) => run.notes))],
      machine: this.machine,
    };
  }
}

function edgesOf(mesh: Mesh, { first, count }: Boundary): Float64Array {
  const { boundarySides, corners, points } = mesh;
  return Float64Array.from({ length: 4 * count }, (_, i) => {
    const side = boundarySides[first + (i >> 2)];
    return points[2 * corners[i & 2 ? nextSide(mesh, side) : side] + (i & 1)];
  });
}
