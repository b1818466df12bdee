import { categoryColour } from '../render/colour-maps.ts';

/** A number to so many significant digits, or a dash if there is none. */
export function figure(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '–';
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7);
  return (plain ? String(rounded) : rounded.toExponential().replace('e+', 'e')).replaceAll('-', '−');
}

export function count(value: number): string {
  return value.toLocaleString('en');
}

/** Such as "40 k" or "1.2 M". */
export function compact(value: number, digits = 2): string {
  const rounded = Number(value.toPrecision(digits));
  const thousands = Math.max(0, Math.min(3, Math.floor(Math.log10(rounded) / 3)));
  return `${figure(rounded / 1000 ** thousands, digits)} ${['', 'k', 'M', 'G'][thousands]}`.trim();
}

/** The CSS colour of the k-th line or boundary. */
export function seriesColour(k: number): string {
  return `#${categoryColour(k).toString(16).padStart(6, '0')}`;
}

/** With three significant digits of `scale`, and no more. */
export function roundedTo(value: number, scale: number): number {
  const step = 10 ** (Math.floor(Math.log10(scale)) - 2);
  return Number((Math.round(value / step) * step).toPrecision(14));
}

export function stem(fileName: string): string {
  return fileName.replace(/\.[^.]*$/, '');
}

/** The lines after the first draw a formula for a terminal. */
export function firstLine(message: string): string {
  return message.split('\n')[0];
}
