import type { Wanted } from '../data/case-data.ts';
import type { Frames } from '../data/frames.ts';
import type { Quantity } from '../data/schema.ts';
import { IMPLICIT, stageShares, substepsIn } from '../engine/stepping.ts';
import type { Context, Equation } from '../equations/equation.ts';
import { checkFinite } from '../equations/inputs.ts';
import { InputError, suggest } from '../errors.ts';
import { Forcing } from '../forcing/forcing.ts';
import type { Places } from '../forcing/formula-events.ts';
import { usesFrames } from '../formula/algebra.ts';
import type { Expression } from '../formula/expression.ts';
import type { Crs } from '../geo/crs.ts';
import { canWriteCrs } from '../geo/wkt.ts';
import { buildMesh } from '../mesh/build/build.ts';
import type { Mesh, Triangulation } from '../mesh/mesh.ts';
import type { Point } from '../mesh/mesher/outline.ts';
import type { Problem } from '../methods/backend.ts';
import { findScheme, fitScheme } from '../methods/muscl/schemes/registry.ts';
import { applyBoundaries } from './boundaries.ts';
import { type CaseFile, placeError } from './case-file.ts';
import { CaseFormulas } from './formulas.ts';
import { loadData } from './load-data.ts';
import { type LoadedMesh, loadMesh } from './load-mesh.ts';
import { implicitMethod, implicitStepping, methodOf } from './method.ts';
import type { Observations } from './observations.ts';
import { crowdedNotes, type Raster, readRaster, readSchedule } from './outputs.ts';
import { placeFinder, placesOfKey } from './places.ts';
import { isProbeFile, readProbes, readSections } from './probes.ts';
import { BUILT_IN } from './registry.ts';
import { sampleExpression, sampleInitialState } from './sampling.ts';
import type { Schedule } from './schedule.ts';
import type { Case } from './schema.ts';
import { readSliders, type Slider } from './sliders.ts';
import { chooseStepping, type StepRule, schemeOf, stagesOf } from './step-rule.ts';
import { underflowNote } from './underflow.ts';

/** A case made ready for any back end. Several runs may share one. */
export interface Setup {
  file: CaseFile;
  problem: Problem;
  /** The cells before any boundaries are joined, for another set-up to share. */
  domain: LoadedMesh & { built: Mesh };
  initialState: Float64Array;
  initialAuxiliary: Float64Array;
  initialKeys: string[];
  /** Samples the initial state again, as the sliders now stand. */
  sampleStart(): Pick<Setup, 'initialState' | 'initialAuxiliary'>;
  sliders: Slider[];
  /** By field: its exact values at a time, in mesh order. */
  exact: Map<string, (time: number) => Float64Array>;
  /** By name: the cell that holds the probe. */
  probes: Map<string, number>;
  probePlaces: Map<string, Point>;
  observations: Observations;
  schedule: Schedule;
  raster?: Raster;
  crs?: Crs;
  /** The date of t = 0, in seconds since 1970. */
  start?: number;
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

const NO_CRS = 'The rasters will not say which coordinate system they are in. Give its EPSG code as "crs".';

/**
 * Checks and prepares a case. Any `cells` take the place of its own mesh. One that `isSteered` follows the values of its
 * sliders during a run, and so takes nothing that they change to be steady.
 */
export async function setUp(
  file: CaseFile,
  cells?: Triangulation | Setup['domain'],
  isSteered = false,
): Promise<Setup> {
  try {
    return await prepare(file, cells, isSteered);
  } catch (error) {
    throw placeError(error, file);
  }
}

async function domainOf(file: CaseFile, triangles?: Triangulation): Promise<Setup['domain']> {
  const loaded = await loadMesh(file, triangles);
  return { ...loaded, built: buildMesh(loaded.source) };
}

async function prepare(
  file: CaseFile,
  cells: Triangulation | Setup['domain'] | undefined,
  isSteered: boolean,
): Promise<Setup> {
  const began = performance.now();
  const { spec } = file;
  const { equations, schemes } = file.registry ?? BUILT_IN;
  const listed = equations.find(({ type }) => type === spec.equation.type) as Equation;
  const method = methodOf(spec, listed);
  const isImplicit = method !== 'muscl';
  const equation = { ...listed, ...listed.keysFor?.(spec.equation, method) };
  const named = findScheme(schemeOf(spec), schemes);
  const schedule = readSchedule(spec, new CaseFormulas(spec));
  const start = await startOf(spec);
  const domain = cells && 'built' in cells ? cells : await domainOf(file, cells);
  const { source, map, built } = domain;
  const data = await loadData(file, { mesh: built, map, end: schedule.end, start }, ...namingFiles(spec));
  map.noteDistortion();
  const forcing = new Forcing(schedule.end, stageShares(isImplicit ? IMPLICIT : stagesOf(named, spec.time)));
  const formulas = new CaseFormulas(spec, data, map, forcing);
  formulas.checkConstants();
  const sliders = readSliders(spec, formulas);
  if (isSteered) formulas.steerBy(sliders);
  const initial = readFields(spec.initial, 'initial', Object.keys(equation.initial), formulas);
  for (const [key, { default: fallback }] of Object.entries(equation.initial)) {
    if (fallback === undefined && !initial[key])
      throw new InputError(`initial: "${key}" is missing. Add it.`);
  }

  const { mesh, conditions } = applyBoundaries(built, spec, equation, formulas);
  const notes = [...(source.notes ?? []), ...crowdedNotes(schedule)];
  const locate = placeFinder(mesh, formulas, map);
  const note = (text: string): void => void notes.push(text);
  const context: Context = {
    mesh,
    conditions,
    formulas,
    initial,
    end: schedule.end,
    version: spec.version ?? 1,
    method,
    sweptDegree: named.sweptDegree,
    makesMaps: spec.output?.raster !== undefined,
    locate,
    note,
  };
  const model = equation.define(spec.equation, context);
  for (const input of Object.values(model.inputs).flat()) if (input.where) checkFinite(mesh, input);
  const placesOf = (where: string): Places => placesOfKey(where, mesh, conditions);
  notes.push(...forcing.findEvents(placesOf));
  const scheme = isImplicit ? named : fitScheme(named, { mesh, model }, equation.type, schemes);

  const sampling = spec.sampling ?? 'centroid';
  const fieldNames = model.fields.map(({ name }) => name);
  const exact = Object.entries(readFields(spec.exact ?? {}, 'exact', fieldNames, formulas));
  const sample = (): Float64Array => sampleInitialState(mesh, sampling, equation, model, initial);
  const sampled = sample();
  for (const [where, expression] of formulas.given)
    notes.push(...[underflowNote(where, expression, placesOf(where), schedule.end) ?? []].flat());
  const posed = { mesh, conditions, model, scheme, forcing };
  const { stepping, limitingCell }: StepRule = isImplicit
    ? { stepping: implicitStepping(spec.time, context) }
    : chooseStepping(posed, spec.time, sampled, schedule.nextStop(0), context);
  const problem: Problem = { ...posed, stepping, sections: readSections(spec, context) };
  if (isImplicit) problem.method = await implicitMethod(spec, problem, sampled, context);
  const startFrom = (initialState: Float64Array): ReturnType<Setup['sampleStart']> => ({
    initialState,
    initialAuxiliary: problem.method?.start(problem, initialState) ?? new Float64Array(),
  });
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
  const probes = await readProbes(spec, context, data);
  const raster = readRaster(spec, model, context);
  if (raster && !(map.crs && canWriteCrs(map.crs))) note(NO_CRS);
  const observations = spec.observations
    ? (await import('./observations.ts')).readObservations(spec.observations, model, probes, context, data)
    : { series: [], surveys: [] };
  return {
    file,
    problem,
    domain,
    ...startFrom(sampled),
    initialKeys: Object.keys(equation.initial),
    sampleStart: () => startFrom(sample()),
    sliders,
    exact: new Map(
      exact.map(([name, formula]) => [name, (time) => sampleExpression(mesh, sampling, formula, time)]),
    ),
    probes: new Map([...probes].map(([name, { cell }]) => [name, cell])),
    probePlaces: new Map([...probes].map(([name, { at }]) => [name, at])),
    observations,
    raster,
    crs: map.crs,
    start: data?.surroundings.start ?? start,
    schedule: schedule.withSubsteps(substepsIn(stepping)),
    limitingCell,
    verifySteps: spec.verify && formulas.whole(spec.verify.steps, 'verify.steps', 1),
    frames: data?.frames.series.length ? data.frames : undefined,
    dataChecksums: data?.checksums ?? {},
    notes: [...notes, ...map.notes, ...(data?.notes ?? [])],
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

/** In seconds since 1970. */
async function startOf({ time: { start } }: Case): Promise<number | undefined> {
  if (start === undefined) return undefined;
  const date = (await import('../formats/table/dates.ts')).parseDate(start);
  if (date && (date.otherwise ?? date.value) === date.value) return date.value;
  throw new InputError(
    'time.start: expected a date such as "2024-01-31 12:00" or "2024-01-31 12:00 +10:00".',
  );
}

/** The parts of a case that may name data; and those whose files are tables of points. */
function namingFiles(spec: Case): [Record<string, unknown>, Wanted['shapes']] {
  const { constants, equation, initial, boundaries, exact, sections, probes } = spec;
  const points: Wanted['shapes'] = new Map(
    isProbeFile(probes) ? [['probes', { ...probes, rowsArePoints: true }]] : [],
  );
  const observations: Record<string, unknown> = {};
  for (const [key, source] of Object.entries(spec.observations ?? {})) {
    if (key.includes('.')) observations[key] = source;
    else if (typeof source === 'object' && source.file !== undefined)
      points.set(`observations.${key}`, { file: source.file, where: source.where, rowsArePoints: true });
  }
  return [{ constants, equation, initial, boundaries, exact, sections, observations }, points];
}
