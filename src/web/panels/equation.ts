import { byId, element, fill, remembered } from '../dom.ts';
import { EQUATIONS, texOf } from '../equations.ts';
import { complain } from '../notices.ts';
import { specOf } from '../text-edits.ts';
import type { Workbench } from '../workbench.ts';

/** The equation of the open case, typeset, and its terms as the case gives them. */
export function showEquation(workbench: Workbench): void {
  const details = byId<HTMLDetailsElement>('equation');

  async function show(): Promise<void> {
    if (!workbench.opened) return;
    const { equation } = specOf(workbench.opened.order.source.text);
    const { title, page } = EQUATIONS[equation.type];
    byId('equation-title').textContent = `Equation: ${title.toLowerCase()}`;
    byId<HTMLAnchorElement>('equation-page').href = `./manual/${page}.html`;
    const terms = Object.entries(equation).flatMap(([key, value]) => {
      const parts = [value].flat();
      if (key === 'type' || value === key || parts.some((part) => typeof part === 'object')) return [];
      return element('li', {}, `${key}: `, element('code', {}, parts.join(', ')));
    });
    fill(byId('terms'), ...terms);
    if (details.open)
      (await import('./typeset.ts')).render(texOf(equation), byId('typeset'), { displayMode: true });
  }

  details.open = remembered('localStorage', 'equation') === 'true';
  details.ontoggle = () => {
    remembered('localStorage', 'equation', String(details.open));
    show().catch(complain);
  };
  workbench.caseOpened.listen(() => show().catch(complain));
}
