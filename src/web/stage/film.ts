import { byId, element } from '../dom.ts';
import { notify, withdraw } from '../notices.ts';
import type { Player } from '../player.ts';
import type { Remote } from '../remote.ts';
import { Camera, WIDE } from './camera.ts';
import type { Display } from './display.ts';
import { Paintings } from './paintings.ts';
import { Pencil } from './pencil.ts';
import { layOut } from './scales.ts';
import { drawScene } from './scene.ts';
import type { Stage } from './stage.ts';

/** In CSS pixels. */
const SHEET = { width: 800, title: 34, margin: 10, tallest: 900 };
/** The pixels to one of those. A picture is then 8 inches wide at 400 to the inch. */
const [PRINT_RATIO, VIDEO_RATIO] = [4, 1.6];
const FRAMES_A_SECOND = 24;

/** Draws the view on a sheet of its own, under its title and on white, whatever the screen and the theme are. */
export class Film {
  private readonly player: Player;
  private readonly display: Display;
  private readonly stage: Stage;

  constructor(player: Player, display: Display, stage: Stage) {
    this.player = player;
    this.display = display;
    this.stage = stage;
  }

  picture(): Promise<Blob> {
    return this.inTurn(async (remote) => {
      const { canvas, draw } = this.sheet(PRINT_RATIO);
      await draw(remote);
      return new Promise<Blob>((resolve) => canvas.toBlob((blob) => resolve(blob as Blob)));
    });
  }

  /** A frame for each moment on the timeline. The run is left where it was. */
  async video(): Promise<{ content: Blob; extension: string }> {
    this.player.pause();
    const { Recording } = await import('./recording.ts');
    return this.inTurn(async (remote) => {
      const [times, now] = [await remote.call('moments'), this.player.positions[0].time];
      if (times.length < 2)
        throw new Error('The timeline is empty. Run the case, and the video will show that run.');
      const { canvas, draw } = this.sheet(VIDEO_RATIO);
      const recording = await Recording.start(canvas);
      const duration = Math.max(times.length / FRAMES_A_SECOND, 2);
      try {
        for (const [frame, time] of times.entries()) {
          notify('action', `Making the video: frame ${frame + 1} of ${times.length}.`);
          await remote.call('seek', time);
          await draw(remote);
          await recording.add(
            (duration * (time - times[0])) / (times[times.length - 1] - times[0]),
            1 / FRAMES_A_SECOND,
          );
        }
        return await recording.finish();
      } finally {
        withdraw('action');
        await remote.call('seek', now);
      }
    });
  }

  private inTurn<Result>(work: (remote: Remote) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) =>
      this.player.interject((remote) => work(remote).then(resolve, reject)),
    );
  }

  private sheet(ratio: number): { canvas: HTMLCanvasElement; draw(remote: Remote): Promise<void> } {
    const { scene } = this.stage;
    const { title, paneSchemes } = scene.description;
    const camera = new Camera(scene.camera.box);
    const [across, down] = camera.shape > WIDE ? [1, paneSchemes.length] : [paneSchemes.length, 1];
    const width = (SHEET.width - SHEET.margin) / across;
    const { viewport, barIsBeside } = layOut(camera, width, SHEET.tallest, camera.shape <= WIDE);
    // The frame of the whole mesh fills its part of the sheet.
    const spare = Math.max(0, viewport.height - viewport.width / camera.shape);
    const height = Math.round(SHEET.tallest - spare);
    camera.viewport = { ...viewport, height: viewport.height - spare };
    camera.follow(scene.camera);
    // Video wants even sides.
    const even = (length: number): number => 2 * Math.round((ratio * length) / 2);
    const canvas = element('canvas', {
      width: even(SHEET.width),
      height: even(SHEET.title + down * height + SHEET.margin),
    });
    const pencil = new Pencil(
      canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D,
      byId('paper'),
    );
    const paintings = new Paintings();
    const draw = async (remote: Remote): Promise<void> => {
      await paintings.renew(remote, this.display, scene.description, camera.sight(ratio));
      pencil.context.setTransform(ratio, 0, 0, ratio, 0, 0);
      pencil.box(0, 0, canvas.width, canvas.height, pencil.paper);
      pencil.write(title, SHEET.margin + viewport.left, 20, {
        colour: pencil.ink,
        size: 17,
        bold: true,
        room: 700,
      });
      for (const [pane, painting] of paintings.byPane.entries()) {
        const [x, y] = across > 1 ? [pane * width, 0] : [0, pane * height];
        pencil.context.setTransform(
          ratio,
          0,
          0,
          ratio,
          Math.round(ratio * (SHEET.margin + x)),
          Math.round(ratio * (SHEET.title + y)),
        );
        drawScene(pencil, { ...scene, camera, barIsBeside }, painting);
      }
      paintings.clear();
    };
    return { canvas, draw };
  }
}
