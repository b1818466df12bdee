import type { Canvas } from './canvas.ts';
import font from './font.json';

export interface TextStyle {
  size: number;
  colour: number;
  /** The share of the text that lies before its position: 0 starts there, 0.5 centres, 1 ends there. */
  anchor?: number;
  /** Reads from bottom to top. */
  upright?: boolean;
}

/** Outlines in ems, from the left end of the baseline, with y downwards. */
interface Glyph {
  advance: number;
  outlines: number[][];
}

const ENCODED: Record<string, string | undefined> = font.glyphs;
const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻';
const LOWERED = '₀₁₂₃₄₅₆₇₈₉';
const ON_THE_LINE = '0123456789−';
const CAPITAL_HEIGHT = 0.73;
const CURVE_PIECES = 4;

/** The hollow box that stands for a character the font lacks. */
const MISSING: Glyph = {
  advance: 0.64,
  outlines: [
    [0.08, 0, 0.56, 0, 0.56, -0.73, 0.08, -0.73],
    [0.15, -0.07, 0.15, -0.66, 0.49, -0.66, 0.49, -0.07],
  ],
};

const glyphs = new Map<string, Glyph>();

function glyph(character: string): Glyph {
  if (!glyphs.has(character)) glyphs.set(character, makeGlyph(character));
  return glyphs.get(character) as Glyph;
}

function makeGlyph(character: string): Glyph {
  if (RAISED.includes(character)) return small(ON_THE_LINE[RAISED.indexOf(character)], -0.36);
  if (LOWERED.includes(character)) return small(ON_THE_LINE[LOWERED.indexOf(character)], 0.16);
  // A letter with an accent that the font lacks is better shown bare than as a box.
  const encoded = ENCODED[character] ?? ENCODED[character.replace(/\s/, ' ').normalize('NFKD')[0]];
  if (encoded === undefined) return MISSING;
  const [advance, ...contours] = encoded.split('|');
  let [x, y] = [0, 0];
  const outlines = contours.map((contour) => {
    const steps = contour.split(' ').map((step) => Number(step) / font.unitsPerEm);
    x += steps[0];
    y += steps[1];
    const outline = [x, y];
    for (let k = 2; k < steps.length; k += 4) {
      for (let piece = steps[k] || steps[k + 1] ? 1 : CURVE_PIECES; piece <= CURVE_PIECES; piece++) {
        const s = piece / CURVE_PIECES;
        outline.push(x + s * (2 - s) * steps[k] + s * s * steps[k + 2]);
        outline.push(y + s * (2 - s) * steps[k + 1] + s * s * steps[k + 3]);
      }
      x += steps[k] + steps[k + 2];
      y += steps[k + 1] + steps[k + 3];
    }
    return outline;
  });
  return { advance: Number(advance) / font.unitsPerEm, outlines };
}

function small(character: string, drop: number): Glyph {
  const { advance, outlines } = glyph(character);
  const shrink = (value: number, k: number): number => 0.72 * value + (k % 2 ? drop : 0.02);
  return { advance: 0.74 * advance, outlines: outlines.map((outline) => outline.map(shrink)) };
}

export function superscript(whole: number): string {
  return [...String(whole).replace('-', '−')]
    .map((character) => RAISED[ON_THE_LINE.indexOf(character)])
    .join('');
}

export function textWidth(text: string, size: number): number {
  return size * [...text].reduce((sum, character) => sum + glyph(character).advance, 0);
}

/** The text, with its middle left out if it is too wide: names often differ only at their ends. */
export function shortened(text: string, size: number, room: number): string {
  if (text.length < 500 && textWidth(text, size) <= room) return text;
  const characters = [...text];
  for (let kept = Math.min(100, characters.length >> 1); kept > 0; kept--) {
    const short = `${characters.slice(0, kept).join('')}…${characters.slice(-kept).join('')}`;
    if (textWidth(short, size) <= room) return short;
  }
  return '…';
}

/** Draws one line of text. Across the line, (x, y) is half-way up the capitals. */
export function drawText(canvas: Canvas, text: string, x: number, y: number, style: TextStyle): void {
  const { size, colour, anchor = 0, upright = false } = style;
  const baseline =
    Math.round(((upright ? x : y) + (size * CAPITAL_HEIGHT) / 2) * canvas.scale) / canvas.scale;
  let advanced = -anchor * textWidth(text, size);
  for (const character of text) {
    const { advance, outlines } = glyph(character);
    const place = (value: number, k: number, outline: number[]): number => {
      if (!upright) return k % 2 ? baseline + size * value : x + advanced + size * value;
      return k % 2 ? y - advanced - size * outline[k - 1] : baseline + size * outline[k + 1];
    };
    canvas.fill(
      outlines.map((outline) => outline.map(place)),
      colour,
    );
    advanced += size * advance;
  }
}
