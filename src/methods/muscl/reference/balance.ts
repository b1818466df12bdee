import { isPadding } from '../../../mesh/sides.ts';
import { edgeEntries, type Problem } from '../../backend.ts';
import { outflowBound, stepFactors } from '../step-factors.ts';
import { CoupledGains } from './coupled-gains.ts';
import type { Reconstruction } from './reconstruction.ts';
import { addToRow, getRow, newRows, setRow } from './rows.ts';

/** The right-hand side of (4) in Buffard and Clain (2010), from reconstructed values. */
export class Balance {
  /** By cell: the inverse of the longest step that it allows. Only for adaptive steps. */
  readonly rates: Float64Array;
  private readonly problem: Problem;
  private readonly coupled: CoupledGains;
  private readonly factors?: Float64Array;

  constructor(problem: Problem) {
    const { mesh, scheme, stepping } = problem;
    this.problem = problem;
    this.coupled = new CoupledGains(problem.model);
    this.rates = new Float64Array(mesh.cellCount);
    if (stepping.adaptive && stepping.usesStepFactor) {
      const factorOf = stepFactors(mesh, scheme);
      this.factors = this.rates.map((_, cell) => factorOf(cell));
    }
  }

  /** Fills the rates of change of the state and of the ledger, and `rates`. */
  compute(
    reconstruction: Reconstruction,
    t: number,
    dt: number,
    tendency: Float64Array,
    ledger: Float64Array,
  ): void {
    this.sumFluxes(reconstruction, t, tendency, ledger);
    this.coupled.compute(dt, (cell, row) => getRow(reconstruction.values, cell, row));
    if (this.problem.model.hasSource) this.addSources(reconstruction.values, t, tendency, ledger);
  }

  private sumFluxes(
    { values, faces, twins }: Reconstruction,
    t: number,
    tendency: Float64Array,
    ledger: Float64Array,
  ): void {
    const { mesh, model, stepping, sections } = this.problem;
    const { areas, sidesPerCell } = mesh;
    const { edgeFlux } = model.physics;
    const [centre, inner, outer] = newRows(3, model.valueCount);
    const width = model.conserved.length;
    const flux = new Float64Array(width);
    const speeds = new Float64Array(sidesPerCell);
    tendency.fill(0);
    for (let cell = 0; cell < areas.length; cell++) {
      const perArea = 1 / areas[cell];
      getRow(values, cell, centre);
      for (let k = 0, side = sidesPerCell * cell; k < sidesPerCell && !isPadding(mesh, side); k++, side++) {
        const twin = twins[side];
        getRow(faces, side, inner);
        getRow(faces, twin, outer);
        const isFollower = model.fluxPerEdge && twin < side;
        speeds[k] = isFollower
          ? edgeFlux(twin, t, outer, outer, inner, flux)
          : edgeFlux(side, t, centre, inner, outer, flux);
        addToRow(tendency, cell, isFollower ? perArea : -perArea, flux);
        const edge = twin - twins.length;
        if (edge >= 0) for (let i = 0; i < width; i++) ledger[edge * width + i] = -flux[i];
        const entry = sections?.entries.get(side);
        if (entry !== undefined) setRow(ledger, entry, flux);
      }
      if (stepping.adaptive)
        this.rates[cell] = outflowBound(mesh, cell, speeds, this.factors?.[cell]) * perArea;
    }
  }

  private addSources(values: Float64Array, t: number, tendency: Float64Array, ledger: Float64Array): void {
    const { mesh, model } = this.problem;
    const centre = new Float64Array(model.valueCount);
    const gain = new Float64Array(model.conserved.length);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      this.rates[cell] += model.physics.source?.(cell, t, getRow(values, cell, centre), gain) ?? 0;
      this.rates[cell] += this.coupled.addTo(gain, cell);
      addToRow(tendency, cell, 1, gain);
      setRow(ledger, edgeEntries(this.problem) + cell, gain);
    }
  }
}
