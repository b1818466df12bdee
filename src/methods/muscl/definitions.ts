// The WGSL that differs from run to run: types, switches, and the glue between the chosen files.
import { ghostName, type Model, peakFields } from '../../equations/equation.ts';
import { recordedWgsl } from '../../equations/records.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import type { Problem } from '../backend.ts';

/** Shaders take a smaller number for zero, and so a departure that f64 could hardly tell from its background. */
const NEGLIGIBLE = 1e-27;
const UNSEEN = 1e-15;

/** A state is a vector where WGSL has one of its size, and otherwise an array. A vec3f takes four words. */
export function stateType({ conserved: { length: width } }: Model): {
  type: string;
  width: number;
  pitch: number;
} {
  return {
    type: width >= 2 && width <= 4 ? `vec${width}f` : `array<f32, ${width}>`,
    width,
    pitch: width === 3 ? 4 : width,
  };
}

export function definitions({ model, stepping, conditions }: Problem): string {
  const scales =
    model.background && (model.budgetScales?.(Float64Array.from(model.background)) ?? model.background);
  const negligible = model.conserved.map((_, i) => Math.max(NEGLIGIBLE, UNSEEN * Math.abs(scales?.[i] ?? 0)));
  const peaks = peakFields(model).map((field, plane) => {
    const peak = `peaks[stage.latest * PEAKS_COPY + ${plane}u * STRIDE + cell]`;
    return `${peak} = max(${peak}, ${recordedWgsl(field)});`;
  });
  const [firstType, ...otherTypes] = conditions.types;
  const ghosts = otherTypes.map(
    (type, index) => `if (boundaryType(edge) == ${index + 1}.0) { return ${ghostName(type)}(edge, inner); }`,
  );
  const lastGhost = firstType ? `${ghostName(firstType)}(edge, inner)` : 'inner';
  return [
    `const ADAPTIVE = ${stepping.adaptive};`,
    `const HAS_SOURCE = ${model.hasSource};`,
    `alias State = ${stateType(model).type};`,
    `const NEGLIGIBLE = State(${negligible.map(floatLiteral).join(', ')});`,
    `alias Values = array<f32, ${model.valueCount}>;`,
    `fn recordPeaks(cell: u32, v: Values) { ${peaks.join(' ')} }`,
    `fn ghost(edge: u32, inner: Values) -> Values { ${ghosts.join(' ')} return ${lastGhost}; }`,
  ].join('\n');
}
