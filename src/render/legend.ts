import { INK, MUTED } from './axes.ts';
import type { Canvas } from './canvas.ts';
import { drawText, shortened, textWidth } from './text.ts';

export interface LegendEntry {
  name: string;
  /** Draws the entry's sample from x to x + SAMPLE_WIDTH, at height y. */
  sample(canvas: Canvas, x: number, y: number): void;
}

export interface Legend {
  height: number;
  draw(canvas: Canvas, left: number, top: number): void;
}

export const SAMPLE_WIDTH = 30;
const SIZE = 14;
const ROW_HEIGHT = 23;
const NAME_START = SAMPLE_WIDTH + 8;
const GAP = 22;
const MOST_ROWS = 16;

/** Entries in as many columns as fit the width. It goes below a frame, where it hides no data. */
export function layOutLegend(entries: LegendEntry[], width: number): Legend {
  const names = entries.map(({ name }) => shortened(name, SIZE, Math.max(320, width / 2) - NAME_START - GAP));
  const widest = names.reduce((most, name) => Math.max(most, textWidth(name, SIZE)), 0);
  const pitch = NAME_START + widest + GAP;
  const columns = Math.max(1, Math.floor((width + GAP) / pitch));
  const rows = Math.min(MOST_ROWS, Math.ceil(entries.length / columns));
  const shown = Math.min(entries.length, rows * columns);
  const omitted = entries.length - shown;
  return {
    height: rows === 0 ? 0 : (rows + Math.sign(omitted)) * ROW_HEIGHT + 14,
    draw(canvas, left, top) {
      const middleOfRow = (row: number): number => top + (row + 0.5) * ROW_HEIGHT;
      for (let k = 0; k < shown; k++) {
        const [x, y] = [left + Math.floor(k / rows) * pitch, middleOfRow(k % rows)];
        entries[k].sample(canvas, x, y);
        drawText(canvas, names[k], x + NAME_START, y, { size: SIZE, colour: INK });
      }
      if (omitted)
        drawText(canvas, `and ${omitted} more`, left, middleOfRow(rows), { size: SIZE, colour: MUTED });
    },
  };
}
