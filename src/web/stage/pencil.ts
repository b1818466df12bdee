import { themeColour } from '../dom.ts';
import type { Point } from '../protocol.ts';

interface Lettering {
  align?: CanvasTextAlign;
  colour?: string;
  size?: number;
  bold?: boolean;
  /** Longer text is cut short. */
  room?: number;
  /** A colour to edge the letters with. */
  halo?: string;
}

/** Lines and text on a 2D canvas, in CSS pixels and the colours of the theme. */
export class Pencil {
  readonly context: CanvasRenderingContext2D;
  readonly paper: string;
  readonly ink: string;
  readonly muted: string;
  readonly rule: string;
  private readonly family = getComputedStyle(document.body).fontFamily;

  /** It takes the theme of `themed`; by default, the page's. */
  constructor(context: CanvasRenderingContext2D, themed?: HTMLElement) {
    this.context = context;
    [this.paper, this.ink, this.muted, this.rule] = ['surface', 'text', 'muted', 'strong-line'].map((name) =>
      themeColour(name, themed),
    );
  }

  /** Returns the width of the text. */
  write(
    text: string,
    x: number,
    y: number,
    { align = 'left', colour = this.muted, room = 400, halo, ...font }: Lettering = {},
  ): number {
    const { context } = this;
    let fitted = text.slice(0, 200);
    while (fitted.length > 2 && this.measure(fitted, font) > room) fitted = `${fitted.slice(0, -2)}…`;
    const width = this.measure(fitted, font);
    Object.assign(context, { textAlign: align, textBaseline: 'middle', fillStyle: colour });
    if (halo) {
      Object.assign(context, { strokeStyle: halo, lineWidth: 3, lineJoin: 'round' });
      context.strokeText(fitted, x, y);
    }
    context.fillText(fitted, x, y);
    return width;
  }

  measure(text: string, { size = 12, bold = false }: Lettering = {}): number {
    this.context.font = `${bold ? 600 : 400} ${size}px ${this.family}`;
    return this.context.measureText(text).width;
  }

  lines(pieces: Iterable<readonly [Point, Point]>, colour: string, width = 1): void {
    const { context } = this;
    context.beginPath();
    for (const [from, to] of pieces) {
      context.moveTo(...from);
      context.lineTo(...to);
    }
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: 'round' });
    context.stroke();
  }

  /** White with a dark edge, which shows on every colour. */
  brightLines(pieces: (readonly [Point, Point])[], width = 1.5): void {
    this.lines(pieces, 'rgb(0 0 0 / 0.7)', width + 2);
    this.lines(pieces, 'white', width);
  }

  ring([x, y]: Point, radius: number, colour: string, width: number): void {
    const { context } = this;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.stroke();
  }

  brightRing(at: Point, radius: number, colour = 'white'): void {
    this.ring(at, radius, colour === 'white' ? 'rgb(0 0 0 / 0.7)' : 'white', 3.5);
    this.ring(at, radius, colour, 1.75);
  }

  box(left: number, top: number, width: number, height: number, colour: string, radius = 0): void {
    const { context } = this;
    context.beginPath();
    context.roundRect(left, top, width, height, radius);
    context.fillStyle = colour;
    context.fill();
  }
}
