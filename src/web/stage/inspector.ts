import { Chart } from '../chart.ts';
import { byId } from '../dom.ts';
import { figure } from '../format.ts';
import type { Player } from '../player.ts';
import type { Line, Point } from '../protocol.ts';
import type { Remote } from '../remote.ts';
import type { Workbench } from '../workbench.ts';
import type { Segment } from './annotations.ts';
import type { Display } from './display.ts';
import type { Stage } from './stage.ts';

const PROFILE_POINTS = 400;

/** Reads values off the picture: under the pointer, and along the profile's line. */
export function inspect(workbench: Workbench, player: Player, display: Display, stage: Stage): Chart {
  const chart = new Chart(byId('profile-chart'));
  const readout = byId('readout');

  async function readPointer(remote: Remote, point: Point): Promise<string> {
    const { label, subject } = display;
    const values = (await remote.call('sample', subject, [point])).map(([value]) => value);
    const reading =
      values[0] === null
        ? 'off the mesh'
        : `${label} = ${values.map((value) => figure(value, 6)).join(' | ')}`;
    return `${stage.describePoint(point)}: ${reading}`;
  }

  async function readProfile(remote: Remote, [[x0, y0], [x1, y1]]: Segment): Promise<void> {
    const { subject, field, label } = display;
    const schemes = workbench.opened?.description.paneSchemes ?? [];
    const shares = Array.from({ length: PROFILE_POINTS }, (_, i) => (i + 0.5) / PROFILE_POINTS);
    const points = shares.map((share): Point => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]);
    const length = Math.hypot(x1 - x0, y1 - y0);
    const x = shares.map((share) => share * length);
    const lines: Line[] = (await remote.call('sample', subject, points)).map((y, pane) => ({
      name: schemes[pane],
      x,
      y: y.map((value) => value ?? Number.NaN),
    }));
    const withExact = display.hasExact && subject.quantity === 'value';
    const guides = withExact
      ? [
          {
            name: 'exact',
            x,
            y: (await remote.call('sampleExact', field.name, points)).map((value) => value ?? Number.NaN),
          },
        ]
      : [];
    chart.show({ xLabel: 'distance from A', yLabel: label, lines, guides, xRange: [0, length] });
  }

  player.inspect = async (remote) => {
    const { pointer, line } = stage;
    const hint =
      stage.tool?.hint ??
      (line ? 'Drag to place the profile, Shift-drag to pan.' : 'Drag to pan, and scroll to zoom.');
    readout.textContent = pointer ? await readPointer(remote, pointer) : hint;
    readout.classList.toggle('hint', !pointer);
    byId('profile-part').hidden = !line;
    if (line) await readProfile(remote, line);
    else chart.clear();
  };
  return chart;
}
