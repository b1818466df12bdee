import { superscript } from './text.ts';

export type Range = readonly [low: number, high: number];

export interface Ticks {
  marks: { value: number; label: string }[];
  /** Unlabelled marks between them. */
  minor: number[];
  /** What turns the labels into values, such as "×10⁻⁶ + 5000000"; empty if they are the values. */
  note: string;
}

/** A mark this share of a step beyond an end is kept: a field that peaks at 0.999 still shows its 1. */
const SLACK = 0.01;

/** A number as text, with a true minus sign and a power of ten where it is very large or small. */
export function formatNumber(value: number, digits = 15): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e8);
  const [mantissa, exponent] = rounded.toExponential().split('e');
  const text = plain ? String(rounded) : `${mantissa}×10${superscript(Number(exponent))}`;
  return text.replace('-', '−').replace(/^1×/, '');
}

/** The range itself, or one around it if its ends are too close to tell apart. */
export function widened([low, high]: Range): Range {
  if (!(low <= high)) return [0, 1];
  if (high - low > Math.max(1e-13 * Math.abs(high), 1e-300)) return [low, high];
  const margin = Math.abs(high) > 1e-290 ? Math.abs(high) / 10 : 1;
  return [low - margin, high + margin];
}

/** The least and the greatest finite value. Without any, low exceeds high. */
export function finiteRange(values: ArrayLike<number>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return [low, high];
}

/** About `count` marks at multiples of 1, 2 or 5 times a power of ten. */
export function linearTicks([low, high]: Range, count: number): Ticks {
  const rough = high / Math.max(2, count) - low / Math.max(2, count);
  const decade = Math.floor(Math.log10(rough));
  const multiple = [1, 2, 5].find((m) => rough <= 1.42 * m * 10 ** decade) ?? 10;
  const step = multiple * 10 ** decade;
  const stepDecade = multiple === 10 ? decade + 1 : decade;
  const decadeOf = (origin: number): number =>
    Math.floor(Math.log10(Math.max(Math.abs(low - origin), Math.abs(high - origin))));

  // Map coordinates in metres are written in full. Beyond that, the digits that all labels share go to the note.
  const shared = decadeOf(0) - stepDecade > (stepDecade >= 0 && decadeOf(0) < 8 ? 7 : 4);
  const unit = 10 ** (stepDecade + 2);
  const origin = shared ? Math.round(low / unit) * unit : 0;
  const largest = decadeOf(origin);
  const exponent = largest < -3 || largest >= 8 ? largest : 0;
  const decimals = Math.max(0, exponent - stepDecade);

  const marks: Ticks['marks'] = [];
  const first = Math.ceil((low - origin) / step - SLACK);
  for (let k = first; k <= (high - origin) / step + SLACK; k++) {
    const label = ((k * step) / 10 ** exponent).toFixed(decimals).replace('-', '−');
    marks.push({ value: origin + k * step, label });
  }
  const factor = exponent ? `×10${superscript(exponent)}` : '';
  const shift = origin ? `${origin > 0 ? '+' : '−'} ${formatNumber(Math.abs(origin))}` : '';
  return { marks, minor: [], note: `${factor} ${shift}`.trim() };
}

/** Marks at powers of ten, and at 2 and 5 times them if few decades are in view. */
export function logarithmicTicks([low, high]: Range, count: number): Ticks {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 0.8) return linearTicks([low, high], count);
  const stride = Math.ceil(decades / (1.5 * count));
  const plain = low >= 1e-3 && high < 1e5;
  const ticks: Ticks = { marks: [], minor: [], note: '' };
  for (let decade = Math.floor(Math.log10(low)); decade <= Math.log10(high); decade++) {
    for (let multiple = 1; multiple < (decades > 10 ? 2 : 10); multiple++) {
      const value = Number(`${multiple}e${decade}`);
      if (value < low || value > high) continue;
      const labelled = multiple === 1 ? decade % stride === 0 : decades < 2.2 && 10 % multiple === 0;
      const power = `${multiple > 1 ? `${multiple}×` : ''}10${superscript(decade)}`;
      if (labelled) ticks.marks.push({ value, label: plain ? String(value) : power });
      else if (decades <= 10) ticks.minor.push(value);
    }
  }
  return ticks;
}
