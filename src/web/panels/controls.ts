import { BACKENDS } from '../../methods/backend.ts';
import { byId, type Choice, offer } from '../dom.ts';
import { compact } from '../format.ts';
import type { Description, Order } from '../protocol.ts';
import type { Workbench } from '../workbench.ts';

const SIZES = [10, 20, 50, 100, 200, 300, 500, 1000, 2000];
/** Larger meshes can still be asked for in the case. */
const MOST_CELLS_ON_OFFER = 17e6;

/** The heading, and the choice of mesh, scheme and back end. */
export function showSettings(workbench: Workbench): void {
  const [size, scheme, compare, backend] = ['size', 'scheme', 'compare', 'backend'].map(
    byId<HTMLSelectElement>,
  );

  function showOpened(): void {
    const { opened, webgpu } = workbench;
    const automatic =
      opened?.order.backend === 'auto' ? `auto (${opened.description.machine.backend})` : 'auto';
    const backends = BACKENDS.map((value) => ({ value, disabled: value === 'gpu' && !webgpu }));
    offer(backend, [{ value: 'auto', label: automatic }, ...backends], opened?.order.backend);
    for (const select of [size, scheme, compare]) select.disabled = !opened;
    if (!opened) return;
    const { description, order } = opened;
    const schemes = description.schemes.map(({ name, description: title, family }) => ({
      value: name,
      title,
      group: family,
    }));
    offer(size, meshChoices(description), String(description.size ?? description.refinements));
    offer(scheme, schemes, description.paneSchemes[0]);
    offer(compare, [{ value: '', label: 'nothing' }, ...schemes], order.compare ?? '');
    const chosen = description.schemes.find(({ name }) => name === description.paneSchemes[0]);
    byId('scheme-line').textContent = chosen ? `${chosen.name}: ${chosen.description}.` : '';
    byId('title').textContent = description.title;
    byId('description').textContent = description.description;
    document.title = `${description.title} – Trislope`;
  }
  workbench.caseOpened.listen(showOpened);
  workbench.caseRefused.listen(showOpened);
  workbench.caseRevised.listen(({ description }) => description && showOpened());

  size.onchange = () => {
    const { size: n, refinements = 0 } = workbench.opened?.description ?? {};
    workbench.change(
      n === undefined ? { refine: Number(size.value) - refinements } : { n: Number(size.value) },
    );
  };
  scheme.onchange = () => workbench.change({ scheme: scheme.value });
  const reopen = (): unknown =>
    workbench.apply({ compare: compare.value || undefined, backend: backend.value as Order['backend'] });
  compare.onchange = reopen;
  backend.onchange = reopen;
}

/** Other values of the case's `n`, or else refinements of its mesh. */
function meshChoices({ size, refinements, cells }: Description): Choice[] {
  const current = size ?? refinements;
  const values = [...new Set([current, ...(size === undefined ? [0, 1, 2, 3, 4, 5] : SIZES)])].sort(
    (a, b) => a - b,
  );
  return values.flatMap((value) => {
    const estimate = cells * (size === undefined ? 4 ** (value - refinements) : (value / size) ** 2);
    const name = size !== undefined ? `n = ${value}` : value === 0 ? 'as given' : `refined ${value}×`;
    const fits = value === current || estimate <= MOST_CELLS_ON_OFFER;
    return fits ? [{ value: String(value), label: `${name}, ${compact(estimate)} cells` }] : [];
  });
}
