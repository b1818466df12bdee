import { valueCountOf } from '../../equations/equation.ts';
import type { Problem } from '../backend.ts';
import { drawOnCell, stepFactors } from '../step-factors.ts';
import type { Reconstruction } from './reconstruction.ts';
import { getRow, setRow, threeRows } from './rows.ts';

/** The right-hand side of (4) in Buffard and Clain (2010), from reconstructed values. */
export class Balance {
  /** By cell: the inverse of the longest step that it allows. Only for adaptive steps. */
  readonly rates: Float64Array;
  private readonly problem: Problem;
  /** By side. */
  private readonly fluxes: Float64Array;
  private readonly speeds: Float64Array;
  private readonly factors?: Float64Array;

  constructor(problem: Problem) {
    const { mesh, model, scheme, stepping } = problem;
    this.problem = problem;
    this.rates = new Float64Array(mesh.cellCount);
    this.fluxes = new Float64Array(3 * mesh.cellCount * model.conserved.length);
    this.speeds = new Float64Array(3 * mesh.cellCount);
    if (stepping.adaptive && stepping.usesStepFactor) {
      const factorOf = stepFactors(mesh, scheme);
      this.factors = this.rates.map((_, cell) => factorOf(cell));
    }
  }

  /** Fills the rates of change of the state and of the ledger, and `rates`. */
  compute(reconstruction: Reconstruction, t: number, tendency: Float64Array, ledger: Float64Array): void {
    const { fluxes } = this;
    const { mesh, model, stepping } = this.problem;
    const { areas, boundarySides } = mesh;
    const width = model.conserved.length;
    this.computeFluxes(reconstruction, t);
    for (let i = 0; i < width; i++) {
      for (let cell = 0; cell < areas.length; cell++) {
        const first = 3 * cell * width + i;
        tendency[cell * width + i] =
          -(fluxes[first] + fluxes[first + width] + fluxes[first + 2 * width]) / areas[cell];
      }
      boundarySides.forEach((side, edge) => {
        ledger[edge * width + i] = -fluxes[side * width + i];
      });
    }
    if (stepping.adaptive) this.computeRates();
    if (model.hasSource) this.addSources(reconstruction.values, t, tendency, ledger);
  }

  private computeFluxes({ values, faces, twins }: Reconstruction, t: number): void {
    const { fluxes, speeds } = this;
    const { model } = this.problem;
    const { edgeFlux } = model.physics;
    const [centre, inner, outer] = threeRows(valueCountOf(model));
    const flux = new Float64Array(model.conserved.length);
    for (let cell = 0; 3 * cell < twins.length; cell++) {
      getRow(values, cell, centre);
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        getRow(faces, side, inner);
        getRow(faces, twins[side], outer);
        speeds[side] = edgeFlux(side, t, centre, inner, outer, flux);
        setRow(fluxes, side, flux);
      }
    }
  }

  private computeRates(): void {
    const { areas } = this.problem.mesh;
    const speeds = new Float64Array(3);
    for (let cell = 0; cell < areas.length; cell++) {
      this.rates[cell] = drawOnCell(getRow(this.speeds, cell, speeds), this.factors?.[cell]) / areas[cell];
    }
  }

  private addSources(values: Float64Array, t: number, tendency: Float64Array, ledger: Float64Array): void {
    const { mesh, model } = this.problem;
    const centre = new Float64Array(valueCountOf(model));
    const gain = new Float64Array(model.conserved.length);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      this.rates[cell] += model.physics.source?.(cell, t, getRow(values, cell, centre), gain) ?? 0;
      for (let i = 0; i < gain.length; i++) tendency[cell * gain.length + i] += gain[i];
      setRow(ledger, mesh.boundarySides.length + cell, gain);
    }
  }
}
