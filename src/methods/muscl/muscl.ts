// The cell-centred MUSCL method of Buffard and Clain (2010), as the engine sees it.
import {
  type Account,
  aligned,
  type Connectivity,
  type Field,
  joinParts,
  type Kernel,
  type Method,
  strideOf,
} from '../../engine/method.ts';
import { type Model, peakFields } from '../../equations/equation.ts';
import { type Input, type Inputs, tabulated } from '../../equations/inputs.ts';
import { cellOf } from '../../mesh/sides.ts';
import { type ShaderFile, shader } from '../../shaders.ts';
import { edgeAccounts, edgeEntries, type Problem } from '../backend.ts';
import { coefficientReaders, coefficientTable } from './coefficient-table.ts';
import { couplingPart } from './coupling.ts';
import { definitions, stateType } from './definitions.ts';
import { edgePart } from './edges.ts';
import { vertexPart } from './fans.ts';
import { withDefaultHooks } from './hooks.ts';
import { InputTables } from './input-tables.ts';
import { boundaryEdgeMap, faceTable, neighbourMap, neighbourTable, sideTable } from './mesh-tables.ts';
import { stepFactors } from './step-factors.ts';

/** How the cells are taken through a stage: the WGSL that does it, and what that reads. */
export interface Marching {
  shaders: ShaderFile[];
  inputs?: Inputs;
}

const musclShader = (name: string): ShaderFile => shader(`methods/muscl/${name}`);

export function muscl(problem: Problem, marching = rungeKutta(problem)): Method {
  const { mesh, model, scheme, stepping, forcing, sections } = problem;
  const cells = { size: mesh.cellCount, halo: mesh.boundarySides.length };
  const values = model.valuesAreState ? 'state' : 'values';
  const inputs = new InputTables(mesh, { ...model.inputs, ...kernelInputs(problem), ...marching.inputs });
  const vertices = scheme.usesVertexRange ? vertexPart(problem, values) : undefined;
  const edges = model.fluxPerEdge ? edgePart(problem) : undefined;
  const coupled = model.coupling && couplingPart(problem, model.coupling, values);
  const parts = joinParts(...[vertices, edges, coupled].filter((part) => part !== undefined));
  const fields = fieldsOf(problem);

  const commonCase = {
    constants: { NEAR_BOUNDARY: 0 },
    except: [
      ...[...mesh.boundarySides, ...(sections?.entries.keys() ?? [])].map((side) => cellOf(mesh, side)),
      ...(model.coupling?.cells ?? []),
    ],
  };
  const own = (...names: string[]): Kernel['reads'] =>
    names.filter((field) => field in fields).map((field) => ({ field }));
  const reconstruct: Kernel = {
    entry: 'reconstructCell',
    over: 'cells',
    reads: [{ field: values, via: 'neighbours' }, ...own(values), ...(vertices ? [vertices.result] : [])],
    writes: own('faces'),
    commonCase,
  };
  const kept = [
    ...own('state', 'remainders', 'sourceLedger'),
    { field: 'boundaryLedger', via: 'boundaryEdges' },
  ];
  const update: Kernel = {
    entry: 'updateCell',
    over: 'cells',
    reads: [
      ...kept,
      ...(edges ? [edges.result] : [{ field: 'faces', via: 'neighbours' }, ...own('faces')]),
      ...(coupled ? [coupled.result] : []),
    ],
    writes: [...kept, ...own('values', 'peaks', 'rates')],
    commonCase,
  };
  const refresh = {
    entry: 'refreshValues',
    over: 'cells',
    reads: own('state', 'remainders'),
    writes: own('values'),
  };
  const maps: Record<string, Connectivity> = {
    neighbours: neighbourMap(mesh),
    boundaryEdges: boundaryEdgeMap(problem),
  };

  return {
    sets: { cells, boundaryEdges: { size: edgeEntries(problem) }, ...parts.sets },
    maps: { ...maps, ...parts.maps },
    fields: { ...fields, ...parts.fields },
    tables: {
      neighbourCells: neighbourTable(mesh, values),
      [model.isDonor ? 'donors' : 'twins']: faceTable(mesh, model.isDonor),
      coefficients: coefficientTable(mesh, scheme),
      ...inputs.tables,
      ...(sections && {
        sectionEntries: sideTable(mesh, undefined, (side) => (sections.entries.get(side) ?? -1) + 1),
      }),
      ...parts.tables,
    },
    sizes: {
      STRIDE: strideOf(cells),
      EDGE_STRIDE: aligned(cells.halo),
      SIDES: mesh.sidesPerCell,
      COMPONENTS: model.conserved.length,
      VALUE_COUNT: model.valueCount,
      RECONSTRUCTED: model.reconstructed ?? model.valueCount,
      ...(sections && { SECTION_EDGES: sections.size }),
      ...parts.sizes,
    },
    shaders: [...shadersOf(problem, inputs), ...marching.shaders],
    stage: [vertices?.kernel, reconstruct, edges?.kernel, coupled?.kernel, update].filter(
      (kernel) => kernel !== undefined,
    ),
    accounts: accountsOf(problem),
    refresh: model.valuesAreState ? [] : [refresh],
    stepping,
    times: inputs.timesUnder(forcing),
  };
}

function rungeKutta({ model, scheme, stepping }: Problem): Marching {
  const parts = [
    'runge-kutta',
    scheme.usesVertexRange ? 'vertex-ranges' : 'no-ranges',
    stepping.adaptive && stepping.usesStepFactor ? 'step-by-factor' : 'step-by-sides',
  ];
  return { shaders: [...parts.map(musclShader), ...oneStepForAll(model)] };
}

export function oneStepForAll({ isDonor, fluxPerEdge }: Model): ShaderFile[] {
  const flux = isDonor ? 'flux-by-donor' : fluxPerEdge ? 'flux-by-edge' : 'flux-by-side';
  return ['one-step-for-all', flux].map(musclShader);
}

/** Each boundary, the sections, and then the sources, whose ledger is per area. */
function accountsOf(problem: Problem): Account[] {
  const { mesh, model } = problem;
  const sources = { field: 'sourceLedger', first: 0, count: mesh.cellCount, divisor: 'inverseArea(element)' };
  return [
    ...edgeAccounts(problem).map((account) => ({ ...account, field: 'boundaryLedger' })),
    ...(model.hasSource ? [sources] : []),
  ];
}

function fieldsOf({ mesh, model, stepping }: Problem): Record<string, Field> {
  const conserved = { on: 'cells', ...stateType(model), isStaged: true };
  const values = {
    on: 'cells',
    role: 'scratch',
    type: 'Values',
    width: model.valueCount,
    hasHalo: true,
  } as const;
  return {
    // What neighbours read has a halo, so that a cell on the boundary needs no test before it gathers.
    state: { ...conserved, role: 'state', hasHalo: model.valuesAreState === true },
    ...(model.twoWords && { remainders: { ...conserved, role: 'remainder' } }),
    ...(!model.valuesAreState && { values: { ...values, isStaged: true } }),
    // The values on each side of each cell, and in the halo those beyond each boundary edge.
    faces: { ...values, planes: mesh.sidesPerCell },
    boundaryLedger: { ...conserved, role: 'ledger', on: 'boundaryEdges' },
    sourceLedger: { ...conserved, role: 'ledger', planes: Number(model.hasSource) },
    peaks: { on: 'cells', role: 'peak', planes: peakFields(model).length },
    rates: { on: 'cells', role: 'rate', planes: Number(stepping.adaptive) },
  };
}

function shadersOf(problem: Problem, inputs: InputTables): ShaderFile[] {
  const { mesh, model, scheme } = problem;
  const parts = [
    'common',
    'reconstruct',
    'staging',
    'update',
    mesh.sidesPerCell === 3 ? 'triangles' : 'polygons',
    model.twoWords ? 'two-words' : 'one-word',
    model.valuesAreState ? 'state-as-values' : 'stored-values',
    ...(model.isDonor ? [] : ['twins']),
    problem.sections ? 'sections' : 'no-sections',
    model.coupling ? 'coupling' : 'no-coupling',
  ];
  return [
    { name: '(definitions)', text: definitions(problem) },
    { name: '(coefficients)', text: coefficientReaders(mesh, scheme) },
    { name: '(inputs)', text: inputs.wgsl },
    ...parts.map(musclShader),
    ...scheme.shaders,
    ...withDefaultHooks(problem),
  ];
}

/** What the kernels themselves read, whatever the equation. */
function kernelInputs({ mesh, scheme, conditions, stepping }: Problem): Record<string, Input> {
  const { types } = conditions;
  const { sideWeights } = mesh;
  return {
    inverseArea: tabulated('cells', (cell) => 1 / mesh.areas[cell]),
    boundaryType: tabulated('edges', (edge) => types.indexOf(conditions.at(edge).type)),
    ...(sideWeights && { sideWeight: tabulated('sides', (side) => sideWeights[side]) }),
    ...(stepping.adaptive &&
      stepping.usesStepFactor && { stepFactor: tabulated('cells', stepFactors(mesh, scheme)) }),
  };
}
