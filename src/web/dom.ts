// Elements are built from nodes and strings, never from markup, so users' text stays text.

export type Child = Node | string | false | undefined;

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', onclick }, label);
}

export interface Choice {
  value: string;
  label?: string;
  title?: string;
  disabled?: boolean;
  group?: string;
}

/** Selects `wanted` if it is on offer, and otherwise the first choice. */
export function offer(select: HTMLSelectElement, choices: Choice[], wanted = select.value): void {
  const optionsIn = (wantedGroup?: string): HTMLElement[] =>
    choices.flatMap(({ label, group, ...rest }) =>
      group === wantedGroup ? element('option', rest, label ?? rest.value) : [],
    );
  const groups = [...new Set(choices.flatMap(({ group }) => group ?? []))];
  fill(select, ...optionsIn(), ...groups.map((label) => element('optgroup', { label }, ...optionsIn(label))));
  if (choices.some(({ value, disabled }) => value === wanted && !disabled)) select.value = wanted;
}

/** The first cell of each row is its heading. */
export function table(head: string[] | undefined, rows: Child[][]): HTMLTableElement {
  const line = ([first, ...rest]: Child[]): HTMLElement =>
    element('tr', {}, element('th', { scope: 'row' }, first), ...rest.map((cell) => element('td', {}, cell)));
  const headings = head?.map((text) => (text ? element('th', { scope: 'col' }, text) : element('td')));
  return element(
    'table',
    {},
    headings && element('thead', {}, element('tr', {}, ...headings)),
    element('tbody', {}, ...rows.map(line)),
  );
}

export function save(name: string, content: Blob | string): void {
  const href = URL.createObjectURL(new Blob([content]));
  element('a', { href, download: name }).click();
  // The browser reads the blob only once the user has chosen where it goes.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}

/** A colour of the theme that holds for an element. */
export function themeColour(name: string, themed = document.documentElement): string {
  return getComputedStyle(themed).getPropertyValue(`--${name}`);
}

/** One of the browser's stores of strings. A browser may forbid them, and the page then forgets. */
export function remembered(
  store: 'localStorage' | 'sessionStorage',
  key: string,
  value?: string,
): string | undefined {
  try {
    if (value !== undefined) window[store].setItem(`trislope-${key}`, value);
    return window[store].getItem(`trislope-${key}`) ?? undefined;
  } catch {
    return value;
  }
}
