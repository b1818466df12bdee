// The WGSL that differs from run to run: sizes, types, and the glue between the chosen files.
import { peakFields } from '../../equations/equation.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import type { Problem } from '../backend.ts';
import type { Layout } from './layout.ts';

/** Shaders take a smaller number for zero, and so a departure that f64 could hardly tell from its background. */
const NEGLIGIBLE = 1e-27;
const UNSEEN = 1e-15;

export function definitions(problem: Problem, layout: Layout, sizes: Record<string, number>): string {
  const { model, stepping, conditions } = problem;
  const counts = {
    CELLS: layout.cells,
    STRIDE: layout.stride,
    EDGE_STRIDE: layout.edgeStride,
    STATE_COPY: layout.stateCopy,
    VALUES_COPY: layout.valuesCopy,
    SOURCE_LEDGER: layout.sourceLedger,
    RATE_RECORD: layout.peaks * layout.stride,
    RECONSTRUCTED: model.reconstructed ?? layout.valueWords,
    ...sizes,
  };
  const scales =
    model.background && (model.budgetScales?.(Float64Array.from(model.background)) ?? model.background);
  const negligible = model.conserved.map((_, i) => Math.max(NEGLIGIBLE, UNSEEN * Math.abs(scales?.[i] ?? 0)));
  const scalar = layout.stateWidth === 1;
  const store = layout.stateIsValues
    ? ''
    : 'values[copy * VALUES_COPY + cell] = toValues(cell, u.leading, u.remainder);';
  const peaks = peakFields(model).map(({ wgsl }, plane) => {
    const record = `records[${plane}u * STRIDE + cell]`;
    return `${record} = max(${record}, ${wgsl});`;
  });
  const [firstType, ...otherTypes] = conditions.types;
  const ghosts = otherTypes.map(
    (type, index) => `if (boundaryType(edge) == ${index + 1}.0) { return ${ghostName(type)}(edge, inner); }`,
  );
  const lastGhost = firstType ? `${ghostName(firstType)}(edge, inner)` : 'inner';
  return [
    ...Object.entries(counts).map(([name, count]) => `const ${name} = ${count}u;`),
    `const ADAPTIVE = ${stepping.adaptive};`,
    `const HAS_SOURCE = ${model.hasSource};`,
    `alias State = ${scalar ? 'f32' : `vec${layout.stateWidth}f`};`,
    `alias StateBits = ${scalar ? 'u32' : `vec${layout.stateWidth}u`};`,
    `const NEGLIGIBLE = State(${negligible.map(floatLiteral).join(', ')});`,
    `alias Values = array<f32, ${layout.valueWords}>;`,
    `fn magnitude(u: State) -> f32 { return ${scalar ? 'u' : 'dot(abs(u), State(1.0))'}; }`,
    `fn storeValues(copy: u32, cell: u32, u: Held) { ${store} }`,
    `fn recordPeaks(cell: u32, v: Values) { ${peaks.join(' ')} }`,
    `fn ghost(edge: u32, inner: Values) -> Values { ${ghosts.join(' ')} return ${lastGhost}; }`,
  ].join('\n');
}

function ghostName(type: string): string {
  return `${type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}Boundary`;
}
