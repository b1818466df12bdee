import { byId } from '../dom.ts';
import { Signal } from '../signal.ts';

const tabs = [...document.querySelectorAll<HTMLElement>('[role=tab]')];

export const tabSelected = new Signal<[panel: string]>();

export function selectTab(panel: string): void {
  for (const tab of tabs) {
    const own = tab.getAttribute('aria-controls') as string;
    tab.ariaSelected = String(own === panel);
    tab.tabIndex = own === panel ? 0 : -1;
    byId(own).hidden = own !== panel;
  }
  document.body.dataset.tab = panel;
  tabSelected.send(panel);
}

export function showTabs(): void {
  for (const [index, tab] of tabs.entries()) {
    tab.onclick = () => selectTab(tab.getAttribute('aria-controls') as string);
    tab.onkeydown = (event) => {
      const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[
        event.key
      ];
      if (next === undefined) return;
      event.preventDefault();
      tabs.at(next)?.focus();
      tabs.at(next)?.click();
    };
  }
  selectTab('figures');
}
