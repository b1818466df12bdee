import { distance, nearestOn } from '../../mesh/mesher/outline.ts';
import type { Point } from '../protocol.ts';
import { piecesOf } from '../stage/annotations.ts';
import type { Stage, Tool } from '../stage/stage.ts';
import { REACH, tidy } from './gauges.ts';

/** In pixels: how far a polygon may stray from what the hand drew, and its shortest side. */
const [TOLERANCE, SHORTEST_SIDE] = [1.5, 6];

/**
 * A tool that draws a polygon, freehand or corner by corner. `takesClick` may claim a click that would begin one.
 */
export function sketch(
  stage: Stage,
  hint: string,
  done: (corners: Point[]) => void,
  takesClick?: (at: Point) => boolean,
): Tool {
  let corners: Point[] = [];
  const gap = (a: Point, b: Point): number => distance(stage.camera.toScreen(a), stage.camera.toScreen(b));
  const add = (at: Point): void => {
    if (corners.length === 0 || gap(at, corners[corners.length - 1]) >= SHORTEST_SIDE) corners.push(at);
  };
  function finish(): void {
    const { camera } = stage;
    const polygon = simplified(withoutOvershoot(corners.map(camera.toScreen))).map((pixel) =>
      tidy(camera, camera.toPlane(pixel)),
    );
    corners = [];
    stage.planDraw();
    if (polygon.length >= 3) done(polygon);
  }
  return {
    hint,
    press(at) {
      const [isFirst, closes] = [corners.length === 0, corners.length >= 3 && gap(at, corners[0]) < REACH];
      if (!closes) add(at);
      return {
        move: add,
        end(wasClick) {
          if (wasClick && isFirst && takesClick?.(at)) corners = [];
          else if (closes || (isFirst && !wasClick)) finish();
        },
      };
    },
    draw(pencil) {
      if (corners.length === 0) return;
      const pixels = [...corners, ...(stage.pointer ? [stage.pointer] : [])].map(stage.camera.toScreen);
      pencil.brightLines(piecesOf(pixels));
      pencil.brightRing(pixels[0], REACH / 2);
    },
    finish,
    cancel() {
      corners = [];
    },
  };
}

/** A hand seldom stops where it began. The line is cut where it comes back to its start. */
function withoutOvershoot(points: Point[]): Point[] {
  const back = points.findIndex(
    (point, index) => index > Math.max(2, points.length / 2) && distance(point, points[0]) < 2 * REACH,
  );
  return back < 0 ? points : points.slice(0, back);
}

/** By the method of Ramer, Douglas and Peucker. */
function simplified(points: Point[]): Point[] {
  if (points.length <= 2) return points;
  const [first, last] = [points[0], points[points.length - 1]];
  const gaps = points.map((point) => distance(nearestOn(first, last, point), point));
  const farthest = gaps.indexOf(Math.max(...gaps));
  if (!(gaps[farthest] > TOLERANCE)) return [first, last];
  return [...simplified(points.slice(0, farthest + 1)), ...simplified(points.slice(farthest)).slice(1)];
}
