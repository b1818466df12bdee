import { GpuEngine } from '../../engine/gpu/gpu.ts';
import { cellLocator } from '../../mesh/locate.ts';
import { hillshade } from '../../render/terrain.ts';
import { findField } from '../../run/fields.ts';
import type { Run } from '../../run/run.ts';
import { GpuPainter } from '../paint/gpu-painter.ts';
import type { Painter } from '../paint/painter.ts';
import type { FlowLattice, Look, Point, Sight, Subject } from '../protocol.ts';
import { latticePoints, velocitiesIn } from './flow.ts';

export interface Painted {
  picture: ImageBitmap;
  time: number;
  flow?: FlowLattice;
}

/** What is drawn of the runs on one mesh, and what is read off it. */
export class Picture {
  private readonly painter: Painter;
  private difference = new Map<string, Float64Array>();
  private locator?: (x: number, y: number) => number;
  private lattice?: { key: string; cells: number[] };
  /** These say what the painter's layers and `exact` hold, so that nothing is worked out twice. */
  private held: Record<'shown' | 'beside' | 'exact', string> = { shown: '', beside: '', exact: '' };
  private exact?: Float64Array;
  private groundOf?: Run;
  private readonly fieldsShown = { shown: '', beside: '' };

  constructor(painter: Painter) {
    this.painter = painter;
  }

  /** For when the state has changed other than by a step. */
  forget(): void {
    this.held = { shown: '', beside: '', exact: '' };
  }

  holdDifference(fields: Map<string, Float64Array>): void {
    this.difference = fields;
    this.forget();
  }

  /** Compiles what it would take to draw another run as this one is drawn now. */
  async prepareFor({ backend: { engine }, setup }: Run): Promise<void> {
    const { model } = setup.problem;
    if (!(this.painter instanceof GpuPainter && engine instanceof GpuEngine)) return;
    for (const layer of ['shown', 'beside'] as const) {
      const field = model.fields.find(({ name }) => name === this.fieldsShown[layer]);
      if (field) await this.painter.passFor(engine, model, field, layer);
    }
  }

  async paint(run: Run, look: Look): Promise<Painted> {
    const { model, mesh } = run.setup.problem;
    await this.show(run, look);
    if (look.shading) {
      const isTerrain = look.shading.kind === 'terrain';
      const field = isTerrain ? (findField(model, look.field).wetBy ?? 'h') : 'schlieren';
      if (isTerrain && this.groundOf !== run)
        this.painter.show(hillshade(mesh, await fieldOf(run, 'bed')), 'ground');
      if (isTerrain) this.groundOf = run;
      await this.show(run, { field, quantity: 'value' }, 'beside');
    }
    const flow = look.flow ? await this.flow(run, look.sight) : undefined;
    return { picture: await this.painter.paint(look, model.wetDepth ?? 0), time: run.time, flow };
  }

  /** What the picture shows at these points; null off the mesh. */
  async sample(run: Run, subject: Subject, points: Point[]): Promise<(number | null)[]> {
    await this.show(run, subject);
    const cells = this.locate(run, points);
    const values = await this.painter.read(cells.map((cell) => Math.max(0, cell)));
    return cells.map((cell, i) => (cell < 0 || Number.isNaN(values[i]) ? null : values[i]));
  }

  sampleExact(run: Run, field: string, points: Point[]): (number | null)[] {
    const values = this.exactValues(run, field);
    return this.locate(run, points).map((cell) => values?.[cell] ?? null);
  }

  private async flow(run: Run, sight: Sight): Promise<FlowLattice> {
    const { points, ...shape } = latticePoints(sight);
    const key = JSON.stringify(sight);
    if (this.lattice?.key !== key) this.lattice = { key, cells: this.locate(run, points) };
    return { ...shape, velocities: await velocitiesIn(run, this.lattice.cells) };
  }

  private locate({ setup }: Run, points: Point[]): number[] {
    this.locator ??= cellLocator(setup.problem.mesh);
    const { locator } = this;
    return points.map(([x, y]) => locator(x, y));
  }

  private async show(
    run: Run,
    { field, quantity }: Subject,
    layer: 'shown' | 'beside' = 'shown',
  ): Promise<void> {
    const { painter } = this;
    const { model, mesh } = run.setup.problem;
    const { engine } = run.backend;
    const key = `${field} ${quantity} ${run.time}`;
    if (key === this.held[layer]) return;
    const exact = quantity === 'error' ? this.exactValues(run, field) : undefined;
    if (quantity === 'difference') {
      painter.show(this.difference.get(field) ?? new Float64Array(mesh.cellCount).fill(Number.NaN), layer);
    } else if (painter instanceof GpuPainter && engine instanceof GpuEngine) {
      const pass = await painter.passFor(engine, model, findField(model, field), layer);
      if (exact) painter.show(exact, layer);
      pass(exact !== undefined);
    } else {
      const values = await fieldOf(run, field);
      painter.show(exact ? values.map((value, cell) => value - exact[cell]) : values, layer);
    }
    this.held[layer] = key;
    this.fieldsShown[layer] = field;
  }

  private exactValues({ time, setup }: Run, field: string): Float64Array | undefined {
    const key = `${field} ${time}`;
    if (this.held.exact !== key) this.exact = setup.exact.get(field)?.(time);
    this.held.exact = key;
    return this.exact;
  }
}

async function fieldOf(run: Run, name: string): Promise<Float64Array> {
  return (await run.fields([name])).get(name) as Float64Array;
}
