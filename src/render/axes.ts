import type { Canvas, Rectangle } from './canvas.ts';
import { drawText, shortened, type TextStyle, textWidth } from './text.ts';
import { linearTicks, logarithmicTicks, type Range, type Ticks } from './ticks.ts';

export const INK = 0x1b2028;
export const MUTED = 0x4d5663;
export const RULE = 0x7d8590;
const TICK_TEXT: TextStyle = { size: 14, colour: MUTED };
const LABEL_TEXT: TextStyle = { size: 15, colour: INK };
const TITLE_TEXT: TextStyle = { size: 20, colour: INK };

export const MARGIN = 22;
/** Room for the title above a frame, and for ticks and a label below it. */
export const ABOVE = 60;
export const BELOW = 68;
const TICK_LENGTH = 5;

export interface Axis extends Ticks {
  label: string;
  /** The share of the axis' length at which a value lies. */
  share(value: number): number;
}

export interface AxisOptions {
  label: string;
  range: Range;
  /** In layout units. */
  length: number;
  upright?: boolean;
  logarithmic?: boolean;
}

/** An axis with as many ticks as their labels leave room for. */
export function makeAxis({ label, range, length, upright, logarithmic }: AxisOptions): Axis {
  const ticksFor = (spacing: number): Ticks =>
    (logarithmic ? logarithmicTicks : linearTicks)(range, length / spacing);
  const spacing = Math.min(100, length / 4 + 20);
  const ticks = ticksFor(upright ? spacing : Math.max(spacing, 1.42 * (widestLabel(ticksFor(spacing)) + 20)));
  // Halving keeps the difference of the ends finite.
  const warp = logarithmic ? Math.log : (value: number): number => value / 2;
  const [low, high] = range.map(warp);
  return {
    ...ticks,
    label: ticks.note ? `${label}  (${ticks.note})`.trim() : label,
    share: (value) => (warp(value) - low) / (high - low),
  };
}

function widestLabel({ marks }: Ticks): number {
  return Math.max(0, ...marks.map(({ label }) => textWidth(label, TICK_TEXT.size)));
}

/** The room that an upright axis takes beside its frame. */
export function breadth(axis: Axis): number {
  return Math.ceil(widestLabel(axis)) + 40;
}

function drawTitle(canvas: Canvas, title: string, frame: Rectangle): void {
  const width = canvas.columns / canvas.scale;
  const text = shortened(title, TITLE_TEXT.size, width - 2 * MARGIN);
  const left = Math.min(frame.left, width - MARGIN - textWidth(text, TITLE_TEXT.size));
  drawText(canvas, text, left, ABOVE / 2, TITLE_TEXT);
}

/** A thin line just outside a rectangle. */
export function drawBorder(canvas: Canvas, { left, top, width, height }: Rectangle): void {
  for (const y of [top - 1, top + height]) canvas.box(left - 1, y, width + 2, 1, RULE);
  for (const x of [left - 1, left + width]) canvas.box(x, top - 1, 1, height + 2, RULE);
}

export function drawAxis(
  canvas: Canvas,
  axis: Axis,
  frame: Rectangle,
  side: 'left' | 'right' | 'bottom',
): void {
  const { left, top, width, height } = frame;
  const outwards = side === 'left' ? -1 : 1;
  const edge = side === 'bottom' ? top + height + 1 : side === 'left' ? left - 1 : left + width + 1;
  const mark = (value: number, length: number): number => {
    const start = side === 'left' ? edge - length : edge;
    const at =
      side === 'bottom'
        ? left + (width + 1) * axis.share(value)
        : top + (height + 1) * (1 - axis.share(value));
    if (side === 'bottom') canvas.box(at - 1, start, 1, length, RULE);
    else canvas.box(start, at - 1, length, 1, RULE);
    return at - 0.5;
  };
  for (const value of axis.minor) mark(value, TICK_LENGTH - 2);
  for (const { value, label } of axis.marks) {
    const at = mark(value, TICK_LENGTH);
    if (side === 'bottom') drawText(canvas, label, at, edge + 17, { ...TICK_TEXT, anchor: 0.5 });
    else drawText(canvas, label, edge + 9 * outwards, at, { ...TICK_TEXT, anchor: side === 'left' ? 1 : 0 });
  }
  const label = shortened(axis.label, LABEL_TEXT.size, (side === 'bottom' ? width : height) + 110);
  if (side === 'bottom') drawText(canvas, label, left + width / 2, edge + 42, { ...LABEL_TEXT, anchor: 0.5 });
  else {
    // A single letter reads better unturned.
    const style = { ...LABEL_TEXT, anchor: 0.5, upright: label.length > 1 };
    drawText(canvas, label, edge + (breadth(axis) - 10) * outwards, top + height / 2, style);
  }
}

export function drawFrame(canvas: Canvas, title: string, frame: Rectangle, x: Axis, y: Axis): void {
  drawTitle(canvas, title, frame);
  drawBorder(canvas, frame);
  drawAxis(canvas, x, frame, 'bottom');
  drawAxis(canvas, y, frame, 'left');
}
