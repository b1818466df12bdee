import type { Frames } from '../data/frames.ts';
import type { Quantity } from '../data/schema.ts';
import { stageShares, substepsIn } from '../engine/stepping.ts';
import type { Context, Equation } from '../equations/equation.ts';
import { checkFinite } from '../equations/inputs.ts';
import { InputError, suggest } from '../errors.ts';
import { Forcing } from '../forcing/forcing.ts';
import type { Places } from '../forcing/formula-events.ts';
import { usesFrames } from '../formula/algebra.ts';
import type { Expression } from '../formula/expression.ts';
import { buildMesh } from '../mesh/build/build.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import type { Problem } from '../methods/backend.ts';
import { findScheme, fitScheme } from '../methods/muscl/schemes/registry.ts';
import { applyBoundaries } from './boundaries.ts';
import { type CaseFile, placeError } from './case-file.ts';
import { CaseFormulas } from './formulas.ts';
import { loadData } from './load-data.ts';
import { type LoadedMesh, loadMesh } from './load-mesh.ts';
import { placeFinder, placesOfKey } from './places.ts';
import { BUILT_IN } from './registry.ts';
import { sampleExpression, sampleInitialState } from './sampling.ts';
import { Schedule } from './schedule.ts';
import type { Case } from './schema.ts';
import { chooseStepping, schemeOf, stagesOf } from './step-rule.ts';
import { underflowNote } from './underflow.ts';

/** A case made ready for any back end. Several runs may share one. */
export interface Setup {
  file: CaseFile;
  problem: Problem;
  initialState: Float64Array;
  /** By field: its exact values at a time, in mesh order. */
  exact: Map<string, (time: number) => Float64Array>;
  /** By name: the cell that holds the probe. */
  probes: Map<string, number>;
  schedule: Schedule;
  /** Where speeds are steady: the cell that allows the shortest step. */
  limitingCell?: number;
  /** The steps after which `verify` may sample a long run. */
  verifySteps?: number;
  /** Set if the case has fields that change from frame to frame. Every batch of steps goes through it. */
  frames?: Frames;
  /** By data file, named relative to the case: the CRC-32 of its bytes. */
  dataChecksums: Record<string, number>;
  /** What the user should know, one sentence each. */
  notes: string[];
  seconds: number;
}

/** Checks and prepares a case. With `triangles`, those take the place of the case's own mesh. */
export async function setUp(file: CaseFile, triangles?: Triangulation): Promise<Setup> {
  try {
    return await prepare(file, triangles);
  } catch (error) {
    throw placeError(error, file);
  }
}

async function prepare(file: CaseFile, triangles?: Triangulation): Promise<Setup> {
  const began = performance.now();
  const { spec } = file;
  const { equations, schemes } = file.registry ?? BUILT_IN;
  const listed = equations.find(({ type }) => type === spec.equation.type) as Equation;
  const equation = { ...listed, ...listed.keysFor?.(spec.equation) };
  const named = findScheme(schemeOf(spec), schemes);
  const schedule = readSchedule(spec, new CaseFormulas(spec));
  const { source, projection }: LoadedMesh = triangles ? { source: triangles } : await loadMesh(file);
  const built = buildMesh(source);
  const data = await loadData(file, { mesh: built, projection, end: schedule.end });
  const forcing = new Forcing(schedule.end, stageShares(stagesOf(named, spec.time)));
  const formulas = new CaseFormulas(spec, data, forcing);
  formulas.checkConstants();
  const initial = readFields(spec.initial, 'initial', Object.keys(equation.initial), formulas);
  for (const [key, { default: fallback }] of Object.entries(equation.initial)) {
    if (fallback === undefined && !initial[key])
      throw new InputError(`initial: "${key}" is missing. Add it.`);
  }

  const { mesh, conditions } = applyBoundaries(built, spec, equation, formulas);
  const notes = [...(source.notes ?? [])];
  const locate = placeFinder(mesh, formulas, projection);
  const note = (text: string): void => void notes.push(text);
  const context: Context = {
    mesh,
    conditions,
    formulas,
    initial,
    end: schedule.end,
    version: spec.version ?? 1,
    sweptDegree: named.sweptDegree,
    locate,
    note,
  };
  const model = equation.define(spec.equation, context);
  for (const input of Object.values(model.inputs).flat()) if (input.where) checkFinite(mesh, input);
  const placesOf = (where: string): Places => placesOfKey(where, mesh, conditions);
  notes.push(...forcing.findEvents(placesOf));
  const scheme = fitScheme(named, { mesh, model }, equation.type, schemes);

  const sampling = spec.sampling ?? 'centroid';
  const fieldNames = model.fields.map(({ name }) => name);
  const exact = Object.entries(readFields(spec.exact ?? {}, 'exact', fieldNames, formulas));
  const initialState = sampleInitialState(mesh, sampling, equation, model, initial);
  for (const [where, expression] of formulas.given)
    notes.push(...[underflowNote(where, expression, placesOf(where), schedule.end) ?? []].flat());
  const { stepping, limitingCell } = chooseStepping(
    { mesh, conditions, model, scheme, forcing },
    spec.time,
    initialState,
    schedule.nextStop(0),
    context,
  );
  for (const [name, formula] of data ? exact : []) {
    if (usesFrames(formula)) {
      throw new InputError(
        `exact.${name}: a series of frames cannot stand here. Name the file of one frame.`,
      );
    }
    // Data that falls short must say so now, not when the run is over.
    sampleExpression(mesh, sampling, formula, 0);
  }
  await data?.frames.check(schedule.end);
  return {
    file,
    problem: { mesh, conditions, model, scheme, stepping, forcing },
    initialState,
    exact: new Map(
      exact.map(([name, formula]) => [name, (time) => sampleExpression(mesh, sampling, formula, time)]),
    ),
    probes: new Map(
      Object.entries(spec.probes ?? {}).map(([name, place]) => [name, locate(place, `probes.${name}`)]),
    ),
    schedule: schedule.withSubsteps(substepsIn(stepping)),
    limitingCell,
    verifySteps: spec.verify && formulas.whole(spec.verify.steps, 'verify.steps', 1),
    frames: data?.frames.series.length ? data.frames : undefined,
    dataChecksums: data?.checksums ?? {},
    notes: [...notes, ...(data?.notes ?? [])],
    seconds: (performance.now() - began) / 1000,
  };
}

function readFields(
  given: Record<string, Quantity>,
  section: string,
  valid: string[],
  formulas: CaseFormulas,
): Record<string, Expression> {
  const entries = Object.entries(given).map(([name, source]) => {
    if (!valid.includes(name))
      throw new InputError(`${section}.${name}: the equation has no such field. ${suggest(name, valid)}`);
    return [name, formulas.expression(source, `${section}.${name}`)];
  });
  return Object.fromEntries(entries);
}

function readSchedule({ time, output = {} }: Case, formulas: CaseFormulas): Schedule {
  const end = formulas.number(time.end, 'time.end');
  if (end < 0) throw new InputError(`time.end: runs start at 0, so this cannot be ${end}.`);
  const intervals = Object.entries(output).map(([key, value]) => [
    key,
    value === undefined ? value : formulas.positive(value, `output.${key}`),
  ]);
  return new Schedule(end, Object.fromEntries(intervals));
}
