import { byId, offer } from '../dom.ts';
import { complain } from '../notices.ts';
import type { Description, Point } from '../protocol.ts';
import type { Tool } from '../stage/stage.ts';
import type { Bench } from './toolbox.ts';

const NAMES: Record<string, string> = { h: 'water' };

export function brush({ workbench, player, display, stage }: Bench): Tool {
  const field = byId<HTMLSelectElement>('brush-field');
  const [value, size] = ['brush-value', 'brush-size'].map(byId<HTMLInputElement>);
  const chosen = (): Description['brushes'][number] | undefined =>
    workbench.current.description.brushes[field.selectedIndex];

  /** Half as much again of an amount; for anything else, the top of its range, or the foot for a front. */
  function suggestValue(): void {
    const { name, adds } = chosen() ?? {};
    if (!name) return;
    const { min, max } = player.figures[0].summary.fields[name];
    const suggested = adds
      ? Number((max / 2).toPrecision(1))
      : name === 'g'
        ? min
        : max > min
          ? max
          : max + 1;
    value.value = String(Number((suggested || 1).toPrecision(4)));
    byId('brush-verb').textContent = adds ? 'Add' : 'Set to';
  }
  field.onchange = () => {
    suggestValue();
    if (!chosen()?.adds) display.choose({ field: field.value });
  };
  workbench.caseOpened.listen(({ description }, isAnother) => {
    const before = field.value;
    offer(
      field,
      description.brushes.map(({ name, label }) => ({ value: name, label: NAMES[name] ?? label })),
      isAnother ? '' : before,
    );
    if (isAnother || field.value !== before) suggestValue();
  });

  return {
    hint: 'Drag to paint, Shift-drag to pan.',
    press(start) {
      const amount = Number(value.value.replaceAll('−', '-') || Number.NaN);
      if (!Number.isFinite(amount)) {
        complain(new Error('The brush needs a number to paint with. Type one beside it.'));
        return {};
      }
      const { scale, stretch } = stage.camera;
      const stroke = { field: field.value, value: amount, radius: size.valueAsNumber / scale[0], stretch };
      let [path, isNew]: [Point[], boolean] = [[start], true];
      const send = (): void =>
        player.steer((remote) => {
          const sent = remote.call('brush', { ...stroke, path }, isNew);
          [path, isNew] = [path.slice(-1), false];
          return sent;
        }, stroke);
      display.leaveDifference();
      send();
      return {
        move(to) {
          path = [...path, to];
          send();
        },
      };
    },
    draw: (pencil) =>
      stage.pointer && pencil.brightRing(stage.camera.toScreen(stage.pointer), size.valueAsNumber),
  };
}
