import type { Step } from '../../engine/stepping.ts';
import { type Input, tabulated } from '../../equations/inputs.ts';
import { type ShaderFile, shader, shadersIn } from '../../shaders.ts';
import type { Problem } from '../backend.ts';
import { definitions } from './definitions.ts';
import { Fans } from './fans.ts';
import { InputTables } from './input-tables.ts';
import { aligned, Layout } from './layout.ts';
import {
  coefficientPlanes,
  coefficientReaders,
  fillCoefficients,
  fillLinks,
  fillTwins,
} from './mesh-tables.ts';
import { stepFactors } from './step-factors.ts';

/** The storage buffers of shaders/methods/muscl/common.wgsl, in the order of their bindings, from 1. */
export const BUFFERS = [
  'state',
  'values',
  'faces',
  'ranges',
  'links',
  'twins',
  'fans',
  'coefficients',
  'cellTables',
  'edgeTables',
  'records',
  'monitor',
  'remainders',
] as const;
export type BufferName = (typeof BUFFERS)[number];

/** The words of `monitor`. */
export const MONITOR = { largestRate: 0, failedCell: 1, failedStep: 2, adjustments: 3, words: 4 } as const;

export interface BufferPlan {
  /** May be zero, and is for `values` when that is the same buffer as `state`. */
  words: number;
  /** For a read-only table: writes it into zeroed memory of that many words. */
  fill?(words: Uint32Array): void;
}

/** A WGSL function to be called with every index below `count`. */
export interface Pass {
  kernel: string;
  count: number;
}

/** The words of `Stage` that come before its `times`. */
export const STAGE_HEADER = 8;

/** By stage: how far `Stage.phase` moves each step. These are 2³² / rᵏ with r⁴ = r + 1, so they stay independent. */
export const PHASE_STEPS = [0xd1b54a33, 0xabc98389, 0x8cb92ba7];

/**
 * The shaders and tables for one problem, the same for every back end that runs WGSL. A back end adds
 * its own file from shaders/engine/monitor. Nothing large is allocated until a table is filled.
 */
export class Program {
  readonly layout: Layout;
  readonly files: ShaderFile[];
  readonly buffers: Record<BufferName, BufferPlan>;
  /** The passes of one stage, in order. */
  readonly passes: Pass[];
  /** To be run after the state is written, with `start` naming the copy. */
  readonly refresh: Pass;
  readonly inputs: InputTables;
  readonly stageWords: number;
  readonly problem: Problem;

  constructor(problem: Problem) {
    const { mesh, model, scheme, stepping } = problem;
    const layout = new Layout(problem);
    const { stride, edgeStride, valueWords, cells } = layout;
    const inputs = new InputTables(mesh, { ...model.inputs, ...kernelInputs(problem) });
    const fans = scheme.usesVertexRange ? new Fans(mesh) : undefined;
    const timeVectors = Math.max(1, Math.ceil(inputs.timeCount / 4));
    this.problem = problem;
    this.layout = layout;
    this.inputs = inputs;
    this.stageWords = STAGE_HEADER + 4 * timeVectors;

    const sizes = { TIME_VECTORS: timeVectors, FIRST_FAN: fans?.starts[0] ?? 0 };
    const chosen = [
      { name: '(definitions)', text: definitions(problem, layout, sizes) },
      { name: '(coefficients)', text: coefficientReaders(scheme) },
      { name: '(inputs)', text: inputs.wgsl },
      ...['math', 'methods/muscl/common', 'methods/muscl/reconstruct', 'methods/muscl/update'].map(shader),
      shader(model.twoWords ? 'methods/muscl/two-words' : 'methods/muscl/one-word'),
      ...(fans ? [shader('methods/muscl/ranges')] : []),
      ...(stepping.adaptive && stepping.usesStepFactor ? [shader('methods/muscl/step-factor')] : []),
      ...new Map([...scheme.shaders, ...model.shaders].map((file) => [file.name, file])).values(),
    ];
    // Each default defines the one function that it is named for.
    const missing = [...shadersIn('methods/muscl/defaults')].filter(
      ([hook]) => !chosen.some(({ text }) => text.includes(`fn ${hook}(`)),
    );
    this.files = [...chosen, ...missing.map(([, file]) => file)];

    this.refresh = { kernel: 'refreshValues', count: layout.stateIsValues ? 0 : cells };
    this.passes = [
      ...(fans ? [{ kernel: 'findRange', count: fans.vertexCount }] : []),
      { kernel: 'reconstructCell', count: cells },
      { kernel: 'updateCell', count: cells },
    ];
    this.buffers = {
      state: { words: 2 * layout.stateCopy * layout.stateWords },
      values: { words: layout.stateIsValues ? 0 : 2 * layout.valuesCopy * valueWords },
      faces: { words: (3 * stride + edgeStride) * valueWords },
      ranges: { words: 2 * aligned(fans?.vertexCount ?? 0) * valueWords },
      links: { words: (fans ? 6 : 3) * stride, fill: (words) => fillLinks(mesh, fans, layout, words) },
      twins: { words: 3 * stride, fill: (words) => fillTwins(problem, layout, words) },
      fans: { words: fans?.words ?? 0, fill: (words) => fans?.fill(words) },
      coefficients: {
        words: coefficientPlanes(scheme) * stride,
        fill: (words) => fillCoefficients(mesh, scheme, layout, asFloats(words)),
      },
      cellTables: {
        words: inputs.cellPlanes.length * stride,
        fill: (words) => inputs.fillCells(layout, asFloats(words)),
      },
      edgeTables: {
        words: inputs.edgePlanes.length * edgeStride,
        fill: (words) => inputs.fillEdges(layout, asFloats(words)),
      },
      records: { words: (layout.peaks + Number(stepping.adaptive)) * stride },
      monitor: { words: MONITOR.words },
      remainders: { words: model.twoWords ? 2 * stride * layout.stateWords : 0 },
    };
  }

  /** Writes the `Stage` of each stage of a step, at the start of the words that `wordsOf` gives for it. */
  writeStages(step: Step & { start: number; number: number }, wordsOf: (index: number) => Uint32Array): void {
    this.problem.forcing.during(step, (times) => {
      this.problem.stepping.stages.forEach(({ weight }, index) => {
        const words = wordsOf(index);
        const floats = asFloats(words);
        floats[0] = step.dt;
        floats[1] = weight;
        words[2] = step.start;
        words[3] = index === 0 ? step.start : 1 - step.start;
        words[4] = step.number;
        words[5] = Math.imul(step.count, PHASE_STEPS[index]);
        this.inputs.writeTimes(times[index], floats, STAGE_HEADER);
      });
    });
  }
}

export function asFloats(words: Uint32Array): Float32Array {
  return new Float32Array(words.buffer, words.byteOffset, words.length);
}

/** What the kernels themselves read, whatever the equation. */
function kernelInputs({ mesh, scheme, conditions, stepping }: Problem): Record<string, Input> {
  const { types } = conditions;
  return {
    inverseArea: tabulated('cells', (cell) => 1 / mesh.areas[cell]),
    boundaryType: tabulated('edges', (edge) => types.indexOf(conditions.at(edge).type)),
    ...(stepping.adaptive &&
      stepping.usesStepFactor && { stepFactor: tabulated('cells', stepFactors(mesh, scheme)) }),
  };
}
