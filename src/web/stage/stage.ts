import { byId, element, fill } from '../dom.ts';
import { figure } from '../format.ts';
import type { Player } from '../player.ts';
import type { Description, Point } from '../protocol.ts';
import type { Remote } from '../remote.ts';
import { themeChanged } from '../theme.ts';
import type { Workbench } from '../workbench.ts';
import { isInView, type Segment } from './annotations.ts';
import { Camera } from './camera.ts';
import type { Display } from './display.ts';
import { type Handlers, watchGestures } from './gestures.ts';
import { layOut } from './scales.ts';
import { drawScene, type Painting } from './scene.ts';

const KEYS = 'Arrow keys pan, plus and minus zoom, 0 fits, and Space runs or pauses.';

/** The pictures, one for each scheme, and the camera that they share. */
export class Stage {
  canvases: HTMLCanvasElement[] = [];
  /** In the plane. */
  line?: Segment;
  pointer?: Point;
  camera = new Camera([0, 0, 1, 1]);
  private readonly player: Player;
  private readonly display: Display;
  private readonly host = byId('panes');
  private description?: Description;
  private paintings: Painting[] = [];
  private barIsBeside = true;
  private drawIsPlanned = false;

  constructor(workbench: Workbench, player: Player, display: Display) {
    this.player = player;
    this.display = display;
    player.paint = (remote) => this.paint(remote);
    workbench.caseOpened.listen(({ description }, isAnother) => this.open(description, isAnother));
    display.changed.listen(() => {
      this.line = display.isOn('profile') ? (this.line ?? this.lineAcross()) : undefined;
      this.moved();
    });
    player.measured.listen(() => {
      if (String(display.look().range) !== String(this.paintings[0]?.look.range)) player.redraw();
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
    this.replacePaintings([]);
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
    this.host.classList.toggle('wide', (box[2] - box[0]) / (this.camera.stretch * (box[3] - box[1])) > 1.6);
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

  private lineAcross(): Segment {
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
    drawsLine: () => this.display.isOn('profile'),
    drawLine: (from, to) => {
      byId<HTMLInputElement>('profile').checked = true;
      this.line = [this.camera.toPlane(from), this.camera.toPlane(to)];
    },
  };

  private moved(move?: () => void): void {
    move?.();
    // While the whole mesh is in view, a finger scrolls the page.
    this.host.classList.toggle('holds-touch', this.camera.zoom > 1 || this.display.isOn('profile'));
    this.planDraw();
    this.player.redraw();
  }

  private async paint(remote: Remote): Promise<void> {
    const { display, description } = this;
    const look = { ...display.look(), sight: this.camera.sight(devicePixelRatio) };
    const { label } = display;
    const checkedAt = look.quantity === 'difference' ? display.difference?.times : undefined;
    const pictures = await remote.call('paint', look);
    const schemes = (description as Description).paneSchemes;
    this.replacePaintings(
      pictures.map(({ picture, position }, pane) => ({
        picture,
        look,
        label,
        scheme: schemes[pane],
        time: checkedAt?.[pane] ?? position.time,
      })),
    );
    if (this.player.running) this.planDraw();
    else this.draw();
  }

  private replacePaintings(paintings: Painting[]): void {
    for (const { picture } of this.paintings) picture.close();
    this.paintings = paintings;
  }

  private planDraw(): void {
    if (this.drawIsPlanned) return;
    this.drawIsPlanned = true;
    requestAnimationFrame(() => {
      this.drawIsPlanned = false;
      this.draw();
    });
  }

  private draw(): void {
    const { description, camera, barIsBeside, line, pointer } = this;
    if (!description) return;
    const scene = {
      description,
      camera,
      barIsBeside,
      line,
      pointer,
      namesBoundaries: this.display.isOn('names'),
    };
    for (const [pane, painting] of this.paintings.entries()) drawScene(this.canvases[pane], scene, painting);
  }

  /** The panes side by side. */
  png(): Promise<Blob> {
    this.pointer = undefined;
    this.draw();
    const { width, height } = this.canvases[0];
    const sheet = new OffscreenCanvas(width * this.canvases.length, height);
    for (const [pane, canvas] of this.canvases.entries())
      sheet.getContext('2d')?.drawImage(canvas, pane * width, 0);
    return sheet.convertToBlob();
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
