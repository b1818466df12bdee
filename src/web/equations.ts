// The equations as the page sets them: in TeX, with only the terms that a case has. No text of the user's goes in.
import type { Case } from '../case/schema.ts';

type Has = (...keys: string[]) => boolean;

interface Typeset {
  title: string;
  /** Its page in the manual. */
  page: string;
  lines(has: Has): (string | false)[];
}

const tex = String.raw;
const sum = (...terms: (string | false)[]): string =>
  terms.filter(Boolean).join(' ').replace(/^\+ /, '') || '0';

const MASS = tex`\partial_t \rho + \nabla \cdot (\rho \mathbf v) &= 0`;
const INERTIA = tex`\partial_t (\rho \mathbf v) + \nabla \cdot (\rho \mathbf v \otimes \mathbf v) + \nabla p`;

export const EQUATIONS: Record<Case['equation']['type'], Typeset> = {
  advection: {
    title: 'Transport by a given flow',
    page: 'advection',
    lines: (has) => [
      tex`\partial_t u + ${has('advective') ? tex`\mathbf V \cdot \nabla u` : tex`\nabla \cdot (\mathbf V u)`} &= ${sum(
        has('diffusion') && tex`\nabla \cdot (D \nabla u)`,
        has('decay') && '- k u',
        has('source', 'pointSources') && '+ s',
      )}`,
      has('streamFunction') && tex`\mathbf V &= (\partial_y \psi, -\partial_x \psi)`,
    ],
  },
  'shallow-water': {
    title: 'Shallow water',
    page: 'shallow-water',
    lines: (has) => [
      tex`\partial_t h + \nabla \cdot (h \mathbf v) &= ${sum(has('rain', 'sources') && 's', has('infiltration', 'evaporation') && '- l')}`,
      tex`\partial_t (h \mathbf v) + \nabla \cdot (h \mathbf v \otimes \mathbf v) &= -g h \nabla ${has('bed') ? '(h + b)' : 'h'}`,
      has('manning') && tex`&\quad - g n^2 |\mathbf v| \mathbf v / h^{1/3}`,
      has('wind', 'coriolis') &&
        tex`&\quad ${has('wind') ? tex`+ \boldsymbol\tau / \rho` : ''} ${has('coriolis') ? tex`- f h \mathbf v^\perp` : ''}`,
    ],
  },
  euler: {
    title: 'Ideal gases',
    page: 'euler',
    lines: () => [
      MASS,
      `${INERTIA} &= 0`,
      tex`\partial_t E + \nabla \cdot ((E + p) \mathbf v) &= 0`,
      tex`p / (\gamma - 1) + \rho |\mathbf v|^2 / 2 &= E`,
    ],
  },
  barotropic: {
    title: 'Barotropic flow',
    page: 'barotropic',
    lines: (has) => [
      MASS,
      tex`${INERTIA} &= ${sum(
        has('viscosity') && tex`\mu (\Delta \mathbf v + \nabla \nabla \cdot \mathbf v / 3)`,
        has('force') && tex`+ \rho \mathbf f`,
        has('drag') && tex`- k \rho \mathbf v`,
      )}`,
      tex`p &= p(\rho)`,
    ],
  },
  incompressible: {
    title: 'Incompressible flow',
    page: 'incompressible',
    lines: (has) => [
      tex`\partial_t \mathbf v + \mathbf v \cdot \nabla \mathbf v + \nabla p &= ${sum(
        tex`\nu \Delta \mathbf v`,
        has('force') && tex`+ \mathbf f`,
        has('drag') && tex`- k \mathbf v`,
      )}`,
      tex`\nabla \cdot \mathbf v &= 0`,
      tex`\partial_t c + \mathbf v \cdot \nabla c &= 0`,
    ],
  },
  scalar: {
    title: 'Scalar laws',
    page: 'scalar',
    lines: (has) => [tex`\partial_t u + \nabla \cdot \mathbf f(u) &= ${has('source') ? 's' : '0'}`],
  },
  front: {
    title: 'Fronts',
    page: 'front',
    lines: (has) => [
      tex`\partial_t g ${has('velocity') ? tex`+ \mathbf V \cdot \nabla g` : ''} + s\,|\nabla g| &= 0`,
    ],
  },
};

export function texOf(equation: Case['equation']): string {
  const text = JSON.stringify(equation);
  const lines = EQUATIONS[equation.type].lines((...keys) => keys.some((key) => text.includes(`"${key}"`)));
  return tex`\begin{aligned} ${lines.filter(Boolean).join(tex` \\ `)} \end{aligned}`;
}
