// The schemes of one stage a step, as the engine sees them: the MUSCL method with another predictor, and local steps.
import { type Kernel, type Method, strideOf, type Table } from '../../engine/method.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { type ShaderFile, shader } from '../../shaders.ts';
import type { Problem } from '../backend.ts';
import { withDefaults } from '../muscl/hooks.ts';
import { muscl, oneStepForAll } from '../muscl/muscl.ts';
import { TERMS } from './cubic-fit.ts';
import { cubicTable, fitWords, hasFixedWeights, PAIRS } from './cubic-table.ts';
import { outflowShare, turningShare } from './groups.ts';
import { localShaders, withLocalSteps } from './local-steps.ts';
import { CubicStencil, type Nearby, RINGS, STENCIL, secondRing } from './stencils.ts';

export function swept(problem: Problem): Method {
  const { mesh, model, scheme, stepping } = problem;
  const [isCubic, isLocal] = [scheme.sweptDegree === 3, stepping.levels > 1];
  const storesChanges = isLocal || model.hasSource || !model.swept?.ignoresCentre;
  const marching = {
    shaders: [
      { name: '(swept)', text: definitions(problem, storesChanges) },
      ...shadersOf(problem),
      ...(isLocal ? localShaders(problem) : [shader('methods/swept/one-level'), ...oneStepForAll(model)]),
    ],
    inputs:
      isCubic && !hasFixedWeights(problem) && model.swept?.flowTilt
        ? { flowTilt: model.swept.flowTilt() }
        : undefined,
  };
  // Between levels, each cell needs both faces of an edge, and works its fluxes out itself.
  const base = muscl(
    isLocal ? { ...problem, model: { ...model, isDonor: undefined, fluxPerEdge: false } } : problem,
    marching,
  );
  const values = model.valuesAreState ? 'state' : 'values';
  const nearby = isCubic ? new CubicStencil(mesh) : secondRing(mesh);
  const [predictor, ...others] = base.stage as Kernel[];
  const update = others.pop() as Kernel;
  const changes = { field: 'changes' };
  const method: Method = {
    ...base,
    maps: {
      ...base.maps,
      nearby: {
        from: 'cells',
        to: 'cells',
        forEach(visit) {
          for (let cell = 0; cell < mesh.cellCount; cell++) {
            const cells = nearby.of(cell);
            for (let n = 0; n < cells.length; n++) visit(cell, cells[n]);
          }
        },
      },
    },
    fields: {
      ...base.fields,
      changes: {
        on: 'cells',
        role: 'scratch',
        type: 'Values',
        width: model.valueCount,
        planes: Number(storesChanges),
      },
    },
    tables: {
      ...base.tables,
      nearbyCells: nearbyTable(mesh, nearby, values),
      ...(isCubic && { fit: cubicTable(problem) }),
    },
    sizes: {
      ...base.sizes,
      NEARBY: nearby.count,
      ...(isCubic && {
        STENCIL,
        TERMS,
        PAIRS,
        FIT_WORDS: fitWords(problem),
        FIRST_OUTERMOST: RINGS[2] - RINGS[1],
      }),
    },
    stage: [
      {
        ...predictor,
        reads: [...predictor.reads, { field: values, via: 'nearby' }],
        writes: [...predictor.writes, changes],
      },
      ...others,
      { ...update, reads: [...update.reads, changes] },
    ],
  };
  return isLocal ? withLocalSteps(method, problem) : method;
}

function definitions(problem: Problem, storesChanges: boolean): string {
  const { model, scheme, stepping } = problem;
  const ranges = scheme.sweptDegree === 3 ? (model.swept?.dataRanges?.() ?? []) : [];
  const bound = (end: 0 | 1): string =>
    `State(${ranges.map((range, i) => floatLiteral(range[end] - (model.background?.[i] ?? 0))).join(', ')})`;
  return `const STORES_CHANGES = ${storesChanges};
    const GROWS = ${model.hasSource || model.swept?.expands === true};
    const TURNING_SHARE = ${floatLiteral(turningShare(problem))};
    const MAY_TURN = TURNING_SHARE > 0.0;
    const OUTFLOW_SHARE = ${floatLiteral(outflowShare(model))};
    const USUAL_STEP = ${floatLiteral(stepping.longest)};
    const LOWEST = ${bound(0)};
    const HIGHEST = ${bound(1)};`;
}

function shadersOf(problem: Problem): ShaderFile[] {
  const { swept, physics } = problem.model;
  const cubic = ['cubic', hasFixedWeights(problem) ? 'cubic-weights' : 'cubic-paths'];
  const predictor = physics.transportOf
    ? ['transport', ...(problem.scheme.sweptDegree === 3 ? cubic : ['linear'])]
    : ['hancock'];
  const hooks = ['transportOf', 'predictFaces', 'finishStep', 'ownSpeed'] as const;
  return [
    ...['one-stage', 'nearby-range', ...predictor].map((name) => shader(`methods/swept/${name}`)),
    ...withDefaults(
      swept?.shaders ?? [],
      'methods/swept/defaults',
      { transportOf: '(u32, Neighbourhood) -> Transport' },
      Object.fromEntries(hooks.map((hook) => [hook, physics[hook] !== undefined])),
    ),
  ];
}

function nearbyTable({ cellCount }: Mesh, nearby: Nearby, indexes: string): Table {
  const stride = strideOf({ size: cellCount });
  return {
    type: 'u32',
    words: nearby.count * stride,
    indexes,
    fill(words) {
      for (let cell = 0; cell < cellCount; cell++) {
        const cells = nearby.of(cell);
        for (let n = 0; n < cells.length; n++) words[n * stride + cell] = cells[n];
      }
    },
  };
}
