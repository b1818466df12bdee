// Writes src/render/font.json, the outlines of the letters in pictures, and the font's licence beside it.
//   npm install --no-save @fontsource/inter opentype.js && node scripts/make-font.mjs
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import opentype from 'opentype.js';

const SOURCE = 'node_modules/@fontsource/inter';
const UNITS_PER_EM = 256;

const between = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, k) => String.fromCodePoint(first + k));
const SUBSETS = {
  latin: [...between(0x20, 0x7e), ...'°±µ·×ÆØßæø–—‘’“”…−ÄÅÇÉÖÜàáâãäåçèéêëíîïñóôõöúûü'],
  greek: [...'ΓΔΘΛΠΣΦΨΩ', ...between(0x3b1, 0x3c9)],
};

/** "advance|contour|contour": a contour is a start and then x, y steps, two for each quadratic curve. */
function encode(glyph, font) {
  const contours = [];
  let [x, y] = [0, 0];
  const stepTo = (toX, toY) => {
    contours.at(-1).push(Math.round(toX) - x, Math.round(toY) - y);
    [x, y] = [Math.round(toX), Math.round(toY)];
  };
  for (const command of glyph.getPath(0, 0, UNITS_PER_EM).commands) {
    if (command.type === 'Z') continue;
    if (command.type === 'L' && Math.round(command.x) === x && Math.round(command.y) === y) continue;
    if (command.type === 'M') contours.push([]);
    else stepTo(command.x1 ?? x, command.y1 ?? y);
    stepTo(command.x, command.y);
  }
  const advance = Math.round((glyph.advanceWidth * UNITS_PER_EM) / font.unitsPerEm);
  return [advance, ...contours.map((steps) => steps.join(' '))].join('|');
}

const glyphs = {};
for (const [subset, characters] of Object.entries(SUBSETS)) {
  const bytes = readFileSync(`${SOURCE}/files/inter-${subset}-500-normal.woff`);
  const font = opentype.parse(Uint8Array.from(bytes).buffer);
  for (const character of characters) glyphs[character] = encode(font.charToGlyph(character), font);
}
const notice =
  'Outlines from Inter Medium. Copyright 2016 The Inter Project Authors. SIL Open Font License 1.1.';
writeFileSync(
  'src/render/font.json',
  `${JSON.stringify({ notice, unitsPerEm: UNITS_PER_EM, glyphs }, null, 2)}\n`,
);
copyFileSync(`${SOURCE}/LICENSE`, 'src/render/font-licence.txt');
