import { byId, remembered } from './dom.ts';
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
  const useChosen = (): void =>
    use((remembered('localStorage', 'theme') ?? (system.matches ? 'dark' : 'light')) === 'dark');
  system.onchange = useChosen;
  toggle.onclick = () =>
    use(remembered('localStorage', 'theme', toggle.ariaPressed === 'true' ? 'light' : 'dark') === 'dark');
  useChosen();
}
