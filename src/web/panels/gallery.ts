import { builtInCases } from '../../case/built-in-texts.ts';
import { byId, element, fill } from '../dom.ts';
import { EQUATIONS } from '../equations.ts';
import { specOf } from '../text-edits.ts';
import type { Workbench } from '../workbench.ts';

/** These lead the gallery, and the page opens on the first. */
export const FEATURED = [
  'three-bodies',
  'vortex-street',
  'flood',
  'mach-3-step',
  'swirl',
  'partial-dam-break',
  'quadrants',
];

/** A link with a thumbnail for each built-in case, under its equation. */
export function showGallery(workbench: Workbench): void {
  const gallery = byId<HTMLDialogElement>('gallery');
  const cases = [...builtInCases].map(([name, text]) => ({ name, ...specOf(text) }));
  const links = new Map<string, HTMLAnchorElement>();

  const group = (heading: string, members: typeof cases): HTMLElement => {
    const items = members.map(({ name, title = name, description = '' }) => {
      const thumbnail = element('img', { loading: 'lazy', alt: '', width: 160, height: 100 });
      thumbnail.src = `./thumbnails/${name}.png`;
      const link = element(
        'a',
        { href: `#case=${name}`, title: description, onclick: () => gallery.close() },
        thumbnail,
        title,
      );
      links.set(`${name}.jsonc`, link);
      return element('li', {}, link);
    });
    return element('section', {}, element('h3', {}, heading), element('ul', {}, ...items));
  };
  const others = cases
    .filter(({ name }) => !FEATURED.includes(name))
    .sort((a, b) => (a.title ?? a.name).localeCompare(b.title ?? b.name));
  fill(
    byId('cases'),
    group(
      'Start here',
      FEATURED.flatMap((name) => cases.filter((each) => each.name === name)),
    ),
    ...Object.entries(EQUATIONS).map(([type, { title }]) =>
      group(
        title,
        others.filter(({ equation }) => equation.type === type),
      ),
    ),
  );

  byId('show-gallery').onclick = () => gallery.showModal();
  workbench.caseOpened.listen(({ order }) => {
    for (const [name, link] of links) link.ariaCurrent = name === order.source.name ? 'page' : null;
  });
}
