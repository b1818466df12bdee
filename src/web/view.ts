// What a link says of how its case is shown: the pairs after the case, each left out at its default. It is a stored format.
import { BACKENDS } from '../methods/backend.ts';
import { byId } from './dom.ts';
import type { Quantity } from './protocol.ts';
import { type Display, SWITCHES } from './stage/display.ts';
import type { Stage } from './stage/stage.ts';
import type { Opened, Opening } from './workbench.ts';

const VERSION = '1';
const LIMITS = 'limits.';

export function viewIn(hash: string): URLSearchParams {
  return new URLSearchParams(hash.slice(1));
}

/** What must be known before the case opens. */
export function openingOf(view: URLSearchParams, hasWebGpu: boolean): Opening {
  const backend = BACKENDS.find((name) => name === view.get('backend') && (name !== 'gpu' || hasWebGpu));
  return { compare: view.get('compare') ?? undefined, ...(backend && { backend }) };
}

const isOnByDefault = (id: string, { camera }: Stage): boolean =>
  id === 'terrain' || (id === 'profile' && camera.stretch > 1);

/** The text that follows the case in a link. */
export function viewText({ order, description }: Opened, display: Display, stage: Stage): string {
  const { camera, line } = stage;
  const { field, quantity } = display.subject;
  const { box } = camera;
  const isWhole =
    camera.zoom === 1 && String(camera.centre) === String([(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]);
  const numbers = (values: readonly number[]): string =>
    values.map((value) => Number(value.toPrecision(12))).join();
  const switched = SWITCHES.filter(
    (id) => !byId<HTMLInputElement>(id).disabled && display.isOn(id) !== isOnByDefault(id, stage),
  );
  const pairs: [string, string | false | undefined][] = [
    ['compare', order.compare],
    ['backend', order.backend !== 'auto' && order.backend],
    ['field', field !== description.fields[0].name && field],
    ['show', quantity === 'error' && quantity],
    ['colours', byId<HTMLSelectElement>('colours').value],
    ...[...display.typedLimits].map(([key, ends]): [string, string | false] => [
      LIMITS + key,
      ends.some(Boolean) && ends.join(),
    ]),
    ['on', switched.filter((id) => display.isOn(id)).join()],
    ['off', switched.filter((id) => !display.isOn(id)).join()],
    ['at', !isWhole && numbers([...camera.centre, camera.zoom])],
    [
      'line',
      line && !(camera.stretch > 1 && String(line) === String(stage.lineAcross())) && numbers(line.flat()),
    ],
  ];
  const given = pairs.filter((pair): pair is [string, string] => Boolean(pair[1]));
  return given.length > 0
    ? `&${new URLSearchParams([['view', VERSION], ...given])}`.replaceAll('%2C', ',')
    : '';
}

/** What cannot be used is passed over, so that the case opens whatever follows it. */
export function showView(view: URLSearchParams, display: Display, stage: Stage): void {
  const listed = (key: string): string[] => view.get(key)?.split(',') ?? [];
  const numbers = (key: string, count: number): number[] | undefined => {
    const values = listed(key).map(Number);
    return values.length === count && values.every(Number.isFinite) ? values : undefined;
  };
  const colours = byId<HTMLSelectElement>('colours');
  colours.value = view.get('colours') ?? '';
  if (colours.selectedIndex < 0) colours.value = '';
  for (const id of SWITCHES)
    byId<HTMLInputElement>(id).checked =
      listed('on').includes(id) || (isOnByDefault(id, stage) && !listed('off').includes(id));
  for (const key of view.keys())
    if (key.startsWith(LIMITS)) display.typedLimits.set(key.slice(LIMITS.length), listed(key));
  const [at, line] = [numbers('at', 3), numbers('line', 4)];
  if (at) stage.camera.follow({ centre: [at[0], at[1]], zoom: at[2] });
  if (line)
    stage.line = [
      [line[0], line[1]],
      [line[2], line[3]],
    ];
  display.choose({
    field: view.get('field') ?? undefined,
    quantity: (view.get('show') ?? 'value') as Quantity,
  });
}
