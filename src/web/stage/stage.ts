import { byId, element, fill } from '../dom.ts';
import { figure } from '../format.ts';
import type { Player } from '../player.ts';
import type { Description, Point } from '../protocol.ts';
import type { Remote } from '../remote.ts';
import { Signal } from '../signal.ts';
import { themeChanged } from '../theme.ts';
import type { Workbench } from '../workbench.ts';
import { isInView, type Segment, type Tag } from './annotations.ts';
import { Camera, WIDE } from './camera.ts';
import type { Display } from './display.ts';
import { type Drag, type Handlers, watchGestures } from './gestures.ts';
import { Paintings } from './paintings.ts';
import { Pencil } from './pencil.ts';
import { layOut } from './scales.ts';
import { drawScene, type Scene } from './scene.ts';

const KEYS = 'Arrow keys pan, plus and minus zoom, 0 fits, Enter uses the tool, and Space runs or pauses.';

/** Something to do to the picture, in place of panning it. Places are in the plane. */
export interface Tool {
  hint: string;
  press(at: Point): Drag;
  /** Draws what is under way. */
  draw?(pencil: Pencil): void;
  finish?(): void;
  cancel?(): void;
}

/** The pictures, one for each scheme, and the camera that they share. */
export class Stage {
  canvases: HTMLCanvasElement[] = [];
  /** In the plane. */
  line?: Segment;
  pointer?: Point;
  camera = new Camera([0, 0, 1, 1]);
  tool?: Tool;
  /** What the guide to a new mesh shows on it. */
  guidance?: { tags: Map<string, Tag>; ring?: Point };
  readonly viewMoved = new Signal();
  /** With no tool. */
  readonly clicked = new Signal<[pixel: Point]>();
  private readonly player: Player;
  private readonly display: Display;
  private readonly host = byId('panes');
  private readonly paintings = new Paintings();
  private description?: Description;
  private barIsBeside = true;
  private drawIsPlanned = false;

  constructor(workbench: Workbench, player: Player, display: Display) {
    this.player = player;
    this.display = display;
    player.paint = (remote) => this.paint(remote);
    workbench.caseOpened.listen(({ description }, isAnother) => {
      this.paintings.clear();
      this.open(description, isAnother);
    });
    workbench.caseRevised.listen(({ description }) => description && this.open(description, false));
    display.changed.listen(() => {
      this.line = display.isOn('profile') ? (this.line ?? this.lineAcross()) : undefined;
      this.moved();
    });
    player.measured.listen(() => {
      if (String(display.look().range) !== String(this.paintings.byPane[0]?.look.range)) player.redraw();
    });
    themeChanged.listen(() => this.planDraw());
    new ResizeObserver(() => this.resize()).observe(this.host);
    // On another screen the pixels change while the size does not.
    addEventListener('resize', () => this.resize());
    byId('zoom-in').onclick = () => this.handlers.magnify(2);
    byId('zoom-out').onclick = () => this.handlers.magnify(1 / 2);
    byId('zoom-fit').onclick = () => this.handlers.fit();
    byId('present').hidden = !document.fullscreenEnabled;
    byId('present').onclick = () =>
      document.fullscreenElement ? document.exitFullscreen() : this.host.closest('main')?.requestFullscreen();
  }

  private open(description: Description, isAnother: boolean): void {
    const { box, paneSchemes, title } = description;
    const onCpu = description.machine.drawnBy === 'CPU';
    const hasNewPainter = description.machine.drawnBy !== this.description?.machine.drawnBy;
    this.description = description;
    if (isAnother || String(box) !== String(this.camera.box)) {
      this.camera = new Camera(box);
      this.line = undefined;
      this.pointer = undefined;
      // A strip is a problem in one dimension, which a graph shows best.
      byId<HTMLInputElement>('profile').checked = this.camera.stretch > 1;
    }
    if (hasNewPainter || this.canvases.length !== paneSchemes.length) {
      this.canvases = paneSchemes.map(() => element('canvas', { tabIndex: 0, role: 'application' }));
      for (const canvas of this.canvases) {
        // This keeps the canvas on the CPU too, which is far cheaper than an emulated GPU.
        canvas.getContext('2d', { willReadFrequently: onCpu });
        watchGestures(canvas, this.handlers);
      }
      fill(this.host, ...this.canvases);
    }
    for (const [pane, canvas] of this.canvases.entries())
      canvas.ariaLabel = `${title}, with ${paneSchemes[pane]}. ${KEYS}`;
    this.host.classList.toggle('wide', this.camera.shape > WIDE);
    this.resize();
    if (this.display.isOn('profile')) this.line ??= this.lineAcross();
  }

  private resize(): void {
    if (this.canvases.length === 0) return;
    const { clientWidth, clientHeight } = this.canvases[0];
    const [width, height] = [clientWidth, clientHeight].map((size) =>
      Math.max(1, Math.round(size * devicePixelRatio)),
    );
    for (const canvas of this.canvases) {
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    }
    const { viewport, barIsBeside } = layOut(this.camera, clientWidth, clientHeight);
    this.camera.viewport = viewport;
    this.barIsBeside = barIsBeside;
    this.draw();
    this.player.redraw();
  }

  lineAcross(): Segment {
    const { camera } = this;
    const { left, top, width, height } = camera.frame;
    return [camera.toPlane([left, top + height / 2]), camera.toPlane([left + width, top + height / 2])];
  }

  private readonly handlers: Handlers = {
    pan: (dx, dy) => this.moved(() => this.camera.pan(dx, dy)),
    magnify: (factor, about) => this.moved(() => this.camera.magnify(factor, about)),
    fit: () => this.moved(() => this.camera.fit()),
    point: (at) => {
      const { camera } = this;
      this.pointer =
        at === 'middle' ? camera.centre : at && isInView(camera, at) ? camera.toPlane(at) : undefined;
      this.planDraw();
      this.player.reinspect();
    },
    press: (at, withShift) => {
      const { tool, camera } = this;
      if ((tool !== undefined || this.display.isOn('profile')) === withShift) return undefined;
      const drag = tool ? tool.press(camera.toPlane(at)) : this.profileFrom(camera.toPlane(at));
      return { move: (to) => drag.move?.(camera.toPlane(to)), end: drag.end };
    },
    click: (at) => this.clicked.send(at),
    doubleClick: () => (this.tool ? this.tool.finish?.() : this.handlers.fit()),
    key: (name) => {
      const { tool } = this;
      if (name === 'Enter') tool?.press(this.camera.centre).end?.(true);
      if (name === 'Escape') tool?.cancel?.();
      this.planDraw();
      return tool !== undefined && name === 'Enter';
    },
  };

  private profileFrom(from: Point): Drag {
    return {
      move: (to) => {
        byId<HTMLInputElement>('profile').checked = true;
        this.line = [from, to];
        this.viewMoved.send();
      },
      end: (wasClick) => wasClick && this.clicked.send(this.camera.toScreen(from)),
    };
  }

  /** Shows the picture again, after any `move` of the camera. */
  moved(move?: () => void): void {
    move?.();
    // While the whole mesh is in view and no tool is in hand, a finger scrolls the page.
    this.host.classList.toggle(
      'holds-touch',
      this.camera.zoom > 1 || this.display.isOn('profile') || this.tool !== undefined,
    );
    this.planDraw();
    this.player.redraw();
    this.viewMoved.send();
  }

  private async paint(remote: Remote): Promise<void> {
    await this.paintings.renew(
      remote,
      this.display,
      this.description as Description,
      this.camera.sight(devicePixelRatio),
    );
    if (this.player.running) this.planDraw();
    else this.draw();
  }

  planDraw(): void {
    if (this.drawIsPlanned) return;
    this.drawIsPlanned = true;
    requestAnimationFrame(() => {
      this.drawIsPlanned = false;
      this.draw();
    });
  }

  get scene(): Scene {
    const { camera, barIsBeside, line } = this;
    return {
      description: this.description as Description,
      camera,
      barIsBeside,
      line,
      namesBoundaries: this.display.isOn('names'),
    };
  }

  private draw(): void {
    const { pointer, guidance, camera } = this;
    for (const [pane, painting] of this.paintings.byPane.entries()) {
      const canvas = this.canvases[pane];
      const pencil = new Pencil(canvas.getContext('2d') as CanvasRenderingContext2D);
      pencil.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
      pencil.box(0, 0, canvas.width, canvas.height, pencil.paper);
      drawScene(pencil, { ...this.scene, pointer, tags: guidance?.tags }, painting);
      const ring = guidance?.ring && camera.toScreen(guidance.ring);
      if (ring && isInView(camera, ring)) pencil.brightRing(ring, 11, 'crimson');
      this.tool?.draw?.(pencil);
    }
  }

  /** A point with as many decimals as a pixel resolves. */
  describePoint(point: Point): string {
    const [x, y] = point.map((value, axis) => {
      const digits = Math.ceil(Math.log10(Math.abs(value) * this.camera.scale[axis])) + 1;
      return figure(value, Math.max(1, Math.min(15, digits)));
    });
    return `x = ${x}, y = ${y}`;
  }
}
