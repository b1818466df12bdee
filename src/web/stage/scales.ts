// The axes and the colour bar round a picture, and the room that they take.
import type { Rectangle } from '../../render/canvas.ts';
import { colourTable } from '../../render/colour-maps.ts';
import { linearTicks, type Range, type Ticks } from '../../render/ticks.ts';
import { figure } from '../format.ts';
import type { Look, Point } from '../protocol.ts';
import type { Camera } from './camera.ts';
import type { Pencil } from './pencil.ts';

const ABOVE = 22;
const BELOW = 23;
const BAR = { thickness: 12, roomBeside: 88, roomBelow: 56, shortest: 140 };
const TICK = 4;
/** A label up to this wide stands upright above the bar. */
const SHORT_LABEL = 28;

export interface Layout {
  viewport: Rectangle;
  barIsBeside: boolean;
}

/** By default, the colour bar goes wherever it leaves the larger picture. */
export function layOut(camera: Camera, width: number, height: number, putsBarBeside?: boolean): Layout {
  const [x0, y0, x1, y1] = camera.box;
  const labelWidth = (range: Range): number =>
    7 * Math.max(3, ...linearTicks(range, 5).marks.map(({ label }) => label.length));
  const left = 14 + labelWidth([y0, y1]);
  const leaving = (right: number, below: number): Rectangle => ({
    left,
    top: ABOVE,
    width: Math.max(20, width - left - right),
    height: Math.max(20, height - ABOVE - BELOW - below),
  });
  const [beside, below] = [leaving(BAR.roomBeside, 0), leaving(3 + labelWidth([x0, x1]) / 2, BAR.roomBelow)];
  const barIsBeside = putsBarBeside ?? camera.fittingScale(beside) >= camera.fittingScale(below);
  return { viewport: barIsBeside ? beside : below, barIsBeside };
}

/** Ticks along the edge that starts at `origin`, with labels on the side that `outwards` says. */
function drawTicks(
  pencil: Pencil,
  range: Range,
  origin: Point,
  length: number,
  side: 'left' | 'right' | 'below',
): Ticks {
  const widest = Math.max(...linearTicks(range, 5).marks.map(({ label }) => pencil.measure(label)));
  const ticks = linearTicks(range, length / (side === 'below' ? Math.max(64, 2.2 * widest) : 64));
  for (const { value, label } of ticks.marks) {
    const along = (length * (value - range[0])) / (range[1] - range[0]);
    const [x, y] = side === 'below' ? [origin[0] + along, origin[1]] : [origin[0], origin[1] - along];
    const [dx, dy] = { left: [-1, 0], right: [1, 0], below: [0, 1] }[side];
    pencil.lines(
      [
        [
          [x, y],
          [x + TICK * dx, y + TICK * dy],
        ],
      ],
      pencil.rule,
    );
    const align = ({ left: 'right', right: 'left', below: 'center' } as const)[side];
    pencil.write(label, x + 8 * dx, y + 14 * dy, { align });
  }
  // Not every font has raised signs, and a lost minus would mislead.
  return { ...ticks, note: ticks.note.replace(/×10(\S+)/, (_, power) => `× 1e${power.normalize('NFKC')}`) };
}

/** Returns what the labels leave out. */
export function drawAxes(pencil: Pencil, camera: Camera): string {
  const { left, top, width, height } = camera.frame;
  const [[x0, y0], [x1, y1]] = [camera.toPlane([left, top + height]), camera.toPlane([left + width, top])];
  Object.assign(pencil.context, { strokeStyle: pencil.rule, lineWidth: 1 });
  pencil.context.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
  const x = drawTicks(pencil, [x0, x1], [left, top + height], width, 'below');
  const y = drawTicks(pencil, [y0, y1], [left, top + height], height, 'left');
  const notes = [
    x.note && `x ${x.note}`,
    y.note && `y ${y.note}`,
    camera.stretch !== 1 && `y stretched ${figure(camera.stretch, 2)}×`,
  ];
  return notes.filter(Boolean).join(',  ');
}

export function drawColourBar(
  pencil: Pencil,
  camera: Camera,
  barIsBeside: boolean,
  look: Look,
  label: string,
): void {
  const { frame } = camera;
  const { thickness } = BAR;
  const length = Math.max(BAR.shortest, barIsBeside ? frame.height : Math.min(460, frame.width));
  const bar: Rectangle = barIsBeside
    ? {
        left: frame.left + frame.width + 14,
        top: frame.top + (frame.height - length) / 2,
        width: thickness,
        height: length,
      }
    : {
        left: frame.left + (frame.width - length) / 2,
        top: frame.top + frame.height + BELOW + 20,
        width: length,
        height: thickness,
      };
  const [right, bottom] = [bar.left + bar.width, bar.top + bar.height];

  const { context } = pencil;
  const gradient = context.createLinearGradient(
    bar.left,
    bottom,
    barIsBeside ? bar.left : right,
    barIsBeside ? bar.top : bottom,
  );
  const table = colourTable(look.colourMap);
  for (let level = 0; level < 256; level += 5)
    gradient.addColorStop(level / 255, `rgb(${table.subarray(4 * level, 4 * level + 3).join(' ')})`);
  Object.assign(context, { fillStyle: gradient, strokeStyle: pencil.rule, lineWidth: 1 });
  context.strokeRect(bar.left, bar.top, bar.width, bar.height);
  context.fillRect(bar.left, bar.top, bar.width, bar.height);

  const { note } = drawTicks(
    pencil,
    look.range,
    [barIsBeside ? right : bar.left, bottom],
    length,
    barIsBeside ? 'right' : 'below',
  );
  const text = note ? `${label}  (${note})` : label;
  const style = { align: 'center', colour: pencil.ink, size: 13, room: length + 40 } as const;
  context.save();
  if (!barIsBeside) context.translate(bar.left + length / 2, bar.top - 10);
  else if (pencil.measure(text, style) < SHORT_LABEL)
    context.translate(bar.left + thickness / 2, bar.top - 11);
  else context.transform(0, -1, 1, 0, right + 52, bar.top + length / 2);
  pencil.write(text, 0, 0, style);
  context.restore();
}
