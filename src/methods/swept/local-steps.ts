// What local steps add to a swept method: the groups as a set, their kernels, and the fluxes between levels.
import { type Access, ANY, type Kernel, type Method, strideOf } from '../../engine/method.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import { type ShaderFile, shader } from '../../shaders.ts';
import type { Problem } from '../backend.ts';
import { finestGroups, groupCount, levelRules, OPENING_SPREADS, touchingGroups } from './groups.ts';

export function localShaders(problem: Problem): ShaderFile[] {
  const { model } = problem;
  const { chosen, coarse, usualLevel, largest, rateScale } = levelRules(problem);
  const text = `const CHOSEN_COURANT = ${floatLiteral(chosen)};
    const COARSE_COURANT = ${floatLiteral(coarse)};
    const USUAL_LEVEL = ${usualLevel}u;
    const LARGEST_COURANT = ${floatLiteral(largest)};
    const RATE_SCALE = ${floatLiteral(rateScale)};
    const MAY_SLEEP = ${model.swept?.mayBeDry === true};`;
  const parts = [
    'levels',
    'flux-between-levels',
    model.fluxPerEdge ? 'flux-of-leading-side' : 'flux-of-each-cell',
  ];
  return [{ name: '(levels)', text }, ...parts.map((name) => shader(`methods/swept/${name}`))];
}

/** Substeps run kernel by kernel, so no access needs a map. */
const anywhere = (...fields: string[]): Access[] => fields.map((field) => ({ field, via: ANY }));

export function withLocalSteps(method: Method, { mesh, model, stepping }: Problem): Method {
  const groups = { size: groupCount(mesh) };
  const touching = touchingGroups(mesh);
  const most = touching.reduce((longest, { length }) => Math.max(longest, length), 1);
  const stride = strideOf(groups);
  const width = model.conserved.length + 1;
  const values = model.valuesAreState ? 'state' : 'values';
  const onGroups = (entry: string, reads: string[], writes: string[]): Kernel => ({
    entry,
    over: 'groups',
    reads: anywhere(...reads),
    writes: writes.map((field) => ({ field })),
  });
  const byLevel = (kernel: Kernel, writes: Access[] = []): Kernel => ({
    ...kernel,
    isByLevel: true,
    reads: [...kernel.reads, ...anywhere('levels', 'changes', values)],
    writes: [...kernel.writes, ...writes],
  });
  const [predictor, ...others] = method.stage as Kernel[];
  const update = others.pop() as Kernel;
  const measure = { ...predictor, entry: 'measureCell', commonCase: undefined, writes: [{ field: 'rates' }] };
  const gather = onGroups('gatherRates', ['levels', 'rates', 'spreadRates'], ['groupRates']);
  const spread = onGroups('spreadRate', ['groupRates'], ['spreadRates']);
  return {
    ...method,
    sets: { ...method.sets, groups },
    fields: {
      ...method.fields,
      // A refused step must leave no peak behind.
      peaks: { ...method.fields.peaks, isStaged: true },
      rates: { ...method.fields.rates, planes: 1 },
      handed: {
        on: 'cells',
        role: 'scratch',
        type: `array<f32, ${width}>`,
        width,
        planes: mesh.sidesPerCell,
      },
      levels: { on: 'groups', role: 'scratch', type: 'u32' },
      groupRates: { on: 'groups', role: 'scratch' },
      spreadRates: { on: 'groups', role: 'scratch' },
    },
    tables: {
      ...method.tables,
      finestGroups: {
        type: 'u32',
        words: stride,
        fill(words) {
          for (const group of finestGroups(model)) words[group] = 1;
        },
      },
      // Each list is filled up with its own group. Their common length comes last.
      touchingGroups: {
        type: 'u32',
        words: most * stride + 1,
        fill(words) {
          for (const [group, others] of touching.entries())
            for (let n = 0; n < most; n++) words[n * stride + group] = others[n] ?? group;
          words[most * stride] = most;
        },
      },
    },
    sizes: {
      ...method.sizes,
      CELLS: mesh.cellCount,
      LEVELS: stepping.levels,
      GROUP_STRIDE: stride,
      TOUCHING: most,
    },
    stage: [
      onGroups('chooseLevel', ['groupRates'], ['levels', 'spreadRates']),
      byLevel(predictor),
      ...others,
    ],
    local: {
      levels: 'levels',
      opening: [
        measure,
        onGroups('wakeGroup', [], ['levels', 'spreadRates']),
        gather,
        ...new Array(OPENING_SPREADS).fill([spread, gather]).flat(),
      ],
      closing: [byLevel(update, [{ field: 'handed' }]), gather],
    },
  };
}
