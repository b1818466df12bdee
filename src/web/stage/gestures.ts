import type { Point } from '../protocol.ts';

/** What the mouse, fingers and keys can do to a picture. Places are in its CSS pixels. */
export interface Handlers {
  pan(dx: number, dy: number): void;
  magnify(factor: number, about?: Point): void;
  fit(): void;
  /** The keyboard points at the middle of the view. */
  point(at: Point | 'middle' | undefined): void;
  /** What a press is to do, if not to pan. */
  press(at: Point, withShift: boolean): Drag | undefined;
  /** A press that might have panned has not moved. */
  click(at: Point): void;
  doubleClick(): void;
  /** Returns whether the key was of use. */
  key(name: string): boolean;
}

export interface Drag {
  move?(to: Point): void;
  end?(wasClick: boolean): void;
}

const KEY_PAN = 40;
const KEY_ZOOM = Math.SQRT2;
/** A shorter drag is a click. */
const SHORTEST_DRAG = 4;

export function watchGestures(canvas: HTMLCanvasElement, handlers: Handlers): void {
  const pressed = new Map<number, Point>();
  /** Where the press began, for as long as it may be a click. */
  let start: Point | undefined;
  let drag: Drag | undefined;
  const place = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const gap = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

  canvas.onpointerdown = (event) => {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, place(event));
    const isPlain = event.button === 0 && pressed.size === 1;
    start = isPlain ? place(event) : undefined;
    drag = start && handlers.press(start, event.shiftKey);
    handlers.point(place(event));
  };
  canvas.onpointermove = (event) => {
    const [now, before] = [place(event), pressed.get(event.pointerId)];
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (before) pressed.set(event.pointerId, now);
    if (start && gap(start, now) > SHORTEST_DRAG) start = undefined;
    if (before && other) handlers.magnify(gap(now, other) / (gap(before, other) || 1), other);
    else if (before && !drag) handlers.pan(now[0] - before[0], now[1] - before[1]);
    else if (before && !start) drag?.move?.(now);
    handlers.point(now);
  };
  canvas.onpointerup = () => {
    if (start && !drag) handlers.click(start);
    drag?.end?.(start !== undefined);
    [start, drag] = [undefined, undefined];
  };
  canvas.onlostpointercapture = (event) => pressed.delete(event.pointerId);
  canvas.onpointerleave = (event) => event.pointerType !== 'touch' && handlers.point(undefined);
  canvas.ondblclick = () => handlers.doubleClick();
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20);
    // A pinch on a touchpad comes as small turns of the wheel with Ctrl held.
    handlers.magnify(2 ** (-pixels / (event.ctrlKey ? 100 : 300)), place(event));
  };

  const keys: Record<string, () => void> = {
    ArrowLeft: () => handlers.pan(KEY_PAN, 0),
    ArrowRight: () => handlers.pan(-KEY_PAN, 0),
    ArrowUp: () => handlers.pan(0, KEY_PAN),
    ArrowDown: () => handlers.pan(0, -KEY_PAN),
    '+': () => handlers.magnify(KEY_ZOOM),
    '=': () => handlers.magnify(KEY_ZOOM),
    '-': () => handlers.magnify(1 / KEY_ZOOM),
    '0': () => handlers.fit(),
  };
  canvas.onkeydown = (event) => {
    if (handlers.key(event.key)) event.preventDefault();
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
    handlers.point('middle');
  };
}
