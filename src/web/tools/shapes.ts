// Outlines and obstacles that are drawn by hand, and then meshed.
import type { Circle, MeshSpec } from '../../case/schema.ts';
import { distance, encloses } from '../../mesh/mesher/outline.ts';
import { complain } from '../notices.ts';
import type { Description, Point } from '../protocol.ts';
import { piecesOf } from '../stage/annotations.ts';
import type { Tool } from '../stage/stage.ts';
import { specOf, withValue } from '../text-edits.ts';
import { sketch } from './sketch.ts';
import type { Bench } from './toolbox.ts';

const OBSTACLE = 'obstacle';
const CELLS_IN_OUTLINE = 20_000;
/** With more corners than this, the whole outline is one boundary. */
const MOST_NAMED_SIDES = 16;
const HOW = 'Draw it in one stroke, or click its corners and then the first again.';

/** The side of equilateral triangles, so many of which fill an area. */
function sizeFor(area: number, cells: number): number {
  return Number(Math.sqrt((4 * area) / (Math.sqrt(3) * cells)).toPrecision(2));
}

export function outlineTool({ stage, guide }: Bench): Tool {
  return sketch(stage, `A new domain. ${HOW}`, (outline) => {
    const [[x0, y0]] = outline;
    const twiceArea = piecesOf(outline).reduce(
      (sum, [[ax, ay], [bx, by]]) => sum + (ax - x0) * (by - y0) - (ay - y0) * (bx - x0),
      0,
    );
    const sides = outline.map((_, k) => (outline.length > MOST_NAMED_SIDES ? 'edge' : `side${k + 1}`));
    const size = sizeFor(Math.abs(twiceArea) / 2, CELLS_IN_OUTLINE);
    guide.begin([{ outline: outline as [number, number][], sides, size }]).catch(complain);
  });
}

export function canHoldObstacles(text: string): boolean {
  const { mesh } = specOf(text);
  return (
    typeof mesh !== 'string' && mesh.file === undefined && !mesh.project && Array.isArray(mesh.holes ?? [])
  );
}

/** A generated box becomes an outline with as many cells, and the same names for its sides. */
function asOutline(mesh: MeshSpec, { box: [x0, y0, x1, y1], cells }: Description): MeshSpec {
  if (!mesh.generate) return mesh;
  return {
    outline: [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ],
    sides: ['bottom', 'right', 'top', 'left'],
    size: sizeFor((x1 - x0) * (y1 - y0), cells),
    boundaries: mesh.boundaries,
  };
}

/** A hole from a file, or one that is given by formulas, is for the case's text to remove. */
function covers(hole: Point[] | Partial<Circle>, point: Point): boolean {
  if (Array.isArray(hole)) return encloses(hole, point);
  return hole.at !== undefined && distance(hole.at as Point, point) < Number(hole.radius);
}

export function obstacleTool({ workbench, stage, guide }: Bench): Tool {
  type Hole = { corners: unknown; name: string | string[] };
  const meshNow = (): MeshSpec => specOf(workbench.current.order.source.text).mesh as MeshSpec;
  const holesNow = (): Hole[] => {
    const { holes = [], holeNames = [] } = meshNow();
    return (holes as unknown[]).map((corners, k) => ({
      corners,
      name: holeNames[k] ?? ('file' in (corners as object) ? 'holes' : `hole${k + 1}`),
    }));
  };

  function meshWith(holes: Hole[]): void {
    const names = holes.map(({ name }) => name);
    const gone = holesNow()
      .flatMap(({ name }) => name)
      .filter((name) => !names.flat().includes(name));
    const mesh = {
      ...asOutline(meshNow(), workbench.current.description),
      holes: holes.map(({ corners }) => corners),
      holeNames: names,
    } as MeshSpec;
    if (guide.isOpen) {
      guide.begin([mesh], true).catch(complain);
      return;
    }
    workbench.change((text) => {
      const { boundaries = {} } = specOf(text);
      let changed = withValue(text, ['mesh'], mesh);
      for (const name of gone.filter((each) => Object.hasOwn(boundaries, each)))
        changed = withValue(changed, ['boundaries', name], undefined);
      return names.includes(OBSTACLE) && !boundaries[OBSTACLE]
        ? withValue(changed, ['boundaries', OBSTACLE], { type: 'wall' })
        : changed;
    }, true);
  }

  function removeAt(at: Point): boolean {
    const holes = holesNow();
    const kept = holes.filter(({ corners }) => !covers(corners as Point[] | Partial<Circle>, at));
    if (kept.length < holes.length) meshWith(kept);
    return kept.length < holes.length;
  }

  return sketch(
    stage,
    `${HOW} Click in an obstacle to remove it.`,
    (corners) => meshWith([...holesNow(), { corners, name: OBSTACLE }]),
    removeAt,
  );
}
