import { parse } from 'jsonc-parser';
import { builtInCases } from '../../case/built-in.ts';
import type { Case } from '../../case/schema.ts';
import { equations } from '../../equations/registry.ts';
import { byId, element, fill } from '../dom.ts';
import type { Workbench } from '../workbench.ts';

export const FIRST_CASE = 'three-bodies';

/** A link to each built-in case, under its equation. */
export function showGallery(workbench: Workbench): void {
  const gallery = byId('gallery');
  const toggle = byId('show-gallery');
  const cases = [...builtInCases]
    .map(([name, text]) => ({ name, ...(parse(text) as Case) }))
    .sort(
      (a, b) =>
        Number(b.name === FIRST_CASE) - Number(a.name === FIRST_CASE) ||
        (a.title ?? a.name).localeCompare(b.title ?? b.name),
    );
  const links = new Map<string, HTMLAnchorElement>();

  const groups = equations.flatMap(({ type, description }) => {
    const items = cases
      .filter(({ equation }) => equation.type === type)
      .map(({ name, title = name, description = '' }) => {
        const link = element(
          'a',
          { href: `#case=${name}`, title: description, onclick: () => expand(false) },
          title,
        );
        links.set(`${name}.jsonc`, link);
        return element('li', {}, link);
      });
    const heading = element('h2', { title: description }, type.replaceAll('-', ' '));
    return items.length > 0 ? [element('section', {}, heading, element('ul', {}, ...items))] : [];
  });
  fill(gallery, ...groups);

  function expand(open: boolean): void {
    toggle.ariaExpanded = String(open);
    gallery.classList.toggle('open', open);
  }
  toggle.onclick = () => expand(toggle.ariaExpanded !== 'true');
  workbench.caseOpened.listen(({ order }) => {
    for (const [name, link] of links) link.ariaCurrent = name === order.source.name ? 'page' : null;
    const current = links.get(order.source.name);
    // Not scrollIntoView, which would also move the point from which Tab starts.
    const hidden = (current?.getBoundingClientRect().bottom ?? 0) - gallery.getBoundingClientRect().bottom;
    if (hidden > 0) gallery.scrollBy(0, hidden + gallery.clientHeight / 2);
  });
}
