import { byId } from './dom.ts';
import { Signal } from './signal.ts';

export const themeChanged = new Signal();

/** The page follows the system's theme until the user picks the other. */
export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const toggle = byId('theme');
  const use = (dark: boolean): void => {
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    toggle.ariaPressed = String(dark);
    themeChanged.send();
  };
  system.onchange = () => use(system.matches);
  toggle.onclick = () => use(toggle.ariaPressed !== 'true');
  use(system.matches);
}
