// Probes and sections that are placed by hand. They go into the case, and the run goes on.
import { distance, nearestOn } from '../../mesh/mesher/outline.ts';
import { roundedTo } from '../format.ts';
import { complain } from '../notices.ts';
import type { Point } from '../protocol.ts';
import { piecesOf, type Segment } from '../stage/annotations.ts';
import type { Camera } from '../stage/camera.ts';
import type { Tool } from '../stage/stage.ts';
import { specOf, withValue } from '../text-edits.ts';
import type { Bench } from './toolbox.ts';

/** A click this many pixels from a thing is on it. */
export const REACH = 8;

/** With as many digits as a pixel resolves. */
export function tidy({ scale }: Camera, [x, y]: Point): Point {
  return [roundedTo(x, 100 / scale[0]), roundedTo(y, 100 / scale[1])];
}

/** Without a name, it gets the first free one. Without a place, it is removed. */
function record(
  { player }: Bench,
  key: 'probes' | 'sections',
  name: string | undefined,
  place?: Point | Segment,
): void {
  const edit = (text: string): string => {
    const taken = specOf(text)[key] ?? {};
    let number = 1;
    while (Object.hasOwn(taken, `${key[0].toUpperCase()}${number}`)) number++;
    return withValue(text, [key, name ?? `${key[0].toUpperCase()}${number}`], place);
  };
  player.revise(edit, (remote, text) => remote.call('revise', text));
}

export function probeTool(bench: Bench): Tool {
  const { workbench, stage } = bench;
  function place(at: Point): void {
    const { order, description } = workbench.current;
    const { toScreen } = stage.camera;
    const hit = description.probes.find((probe) => distance(toScreen(probe.at), toScreen(at)) < REACH);
    if (typeof specOf(order.source.text).probes?.file === 'string')
      complain(new Error('The probes of this case come from a file. Add the place to that file.'));
    else record(bench, 'probes', hit?.name, hit ? undefined : tidy(stage.camera, at));
  }
  return {
    hint: 'Click to place a probe, or on one to remove it.',
    press: (at) => ({ end: (wasClick) => wasClick && place(at) }),
  };
}

export function sectionTool(bench: Bench): Tool {
  const { workbench, stage } = bench;
  let from: Point | undefined;
  function end(to: Point): void {
    const { camera } = stage;
    if (from && distance(camera.toScreen(from), camera.toScreen(to)) > REACH)
      record(bench, 'sections', undefined, [tidy(camera, from), tidy(camera, to)]);
    from = undefined;
  }
  function sectionAt(at: Point): string | undefined {
    const { toScreen } = stage.camera;
    const isNear = ([a, b]: Segment): boolean =>
      distance(nearestOn(a, b, toScreen(at)), toScreen(at)) < REACH;
    return workbench.current.description.sections.find(({ line }) =>
      piecesOf(line.map(toScreen)).some(isNear),
    )?.name;
  }
  return {
    hint: 'Click the two ends of a section, or drag it. Click on one to remove it.',
    press(at) {
      const isSecond = from !== undefined;
      let last = at;
      from ??= at;
      return {
        move(to) {
          last = to;
        },
        end(wasClick) {
          const hit = wasClick && !isSecond ? sectionAt(at) : undefined;
          if (hit !== undefined) record(bench, 'sections', hit);
          if (hit !== undefined || isSecond || !wasClick) end(last);
        },
      };
    },
    draw(pencil) {
      const { toScreen } = stage.camera;
      if (from) pencil.brightRing(toScreen(from), 2);
      if (from && stage.pointer) pencil.brightLines([[toScreen(from), toScreen(stage.pointer)]]);
    },
    cancel() {
      from = undefined;
    },
  };
}
