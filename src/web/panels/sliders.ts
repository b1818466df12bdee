import type { Dial } from '../../formula/expression.ts';
import { byId, element, fill } from '../dom.ts';
import { figure, roundedTo } from '../format.ts';
import { MOST_CELLS_ON_STANDBY } from '../limits.ts';
import type { Player } from '../player.ts';
import type { Display } from '../stage/display.ts';
import { withValue } from '../text-edits.ts';
import type { Workbench } from '../workbench.ts';

/** An arrow key moves a slider by this share of its range. */
const KEY_STEP = 1 / 50;

/** The case's sliders. Each writes its value into the case's constant. */
export function showSliders(workbench: Workbench, player: Player, display: Display): void {
  const host = byId('sliders');
  let refreshers: (() => void)[] = [];

  function slider({ name, value, range: [min, max] }: Dial): HTMLElement {
    const id = `slider-${name}`;
    const input = element('input', { id, type: 'range', min: String(min), max: String(max), step: 'any' });
    const output = element('span', { className: 'value' });
    /** The value that the run has. */
    let settled = value;
    const show = (number: number): void => {
      input.value = String(number);
      output.textContent = figure(number);
    };
    const turnTo = (wanted: number): void => {
      // A drag gives more digits than anyone means.
      const isRound = wanted === Number(wanted.toPrecision(6));
      const number = Math.min(max, Math.max(min, isRound ? wanted : roundedTo(wanted, max - min)));
      show(number);
      display.leaveDifference();
      player.revise(
        (text) => withValue(text, ['constants', name], number),
        async (remote, text) => {
          const revision = await remote.call('steer', name, number, text);
          settled = number;
          return revision;
        },
        input,
      );
    };
    input.oninput = () => turnTo(input.valueAsNumber);
    input.onkeydown = (event) => {
      const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      turnTo(input.valueAsNumber + direction * KEY_STEP * (max - min));
    };
    // A value that the case refuses is taken back.
    refreshers.push(() => player.isWaiting(input) || show(settled));
    show(value);
    return element('div', { className: 'slider' }, element('label', { htmlFor: id }, name), input, output);
  }

  function prepare(): void {
    const { sliders, cells } = workbench.current.description;
    if (sliders.length > 0 && cells <= MOST_CELLS_ON_STANDBY)
      player.afterPicture((remote) => remote.call('prepareSteering'));
  }

  workbench.caseOpened.listen(({ description: { sliders } }) => {
    refreshers = [];
    fill(host, ...sliders.map(slider));
    host.hidden = sliders.length === 0;
    prepare();
  });
  let timer = 0;
  workbench.caseRevised.listen(({ description }) => {
    for (const refresh of refreshers) refresh();
    clearTimeout(timer);
    if (description) timer = window.setTimeout(prepare, 1000);
  });
}
