// A first guess at what a mesh is for, from the names and the shapes of its boundaries.
import { boxesMeet } from '../../mesh/box.ts';
import type { Survey, SurveyedBoundary } from '../worker/survey.ts';

export const ROLES = ['wall', 'inflow', 'outflow'] as const;
export type Role = (typeof ROLES)[number];
export type Kind = 'shallow-water' | 'euler' | 'advection';

const BY_NAME: [RegExp, Role][] = [
  [/wall|foil|wing|body|cylinder|obstacle|hole|land|coast|bank|shore|symm/i, 'wall'],
  [/inlet|inflow|river|upstream|far|free.?stream|^in\b/i, 'inflow'],
  [/outlet|outflow|downstream|open|sea|ocean|tid(e|al)|^out\b/i, 'outflow'],
];
/** A body is in a free stream if the mesh is this many times its size. */
const FAR = 6;
/** One end of a channel is less than this many times as wide as the other. */
const ALIKE = 3;

export const sizeOf = ([x0, y0, x1, y1]: number[]): number => Math.max(x1 - x0, y1 - y0);

export const isStraight = ({ normal }: SurveyedBoundary): boolean => Math.hypot(...normal) > 0.9;

/** The largest hole, if the mesh is the far surroundings of it. */
export function bodyIn({ boundaries, quality }: Survey): SurveyedBoundary | undefined {
  const [largest] = boundaries.filter(({ isInner }) => isInner).sort((a, b) => sizeOf(b.box) - sizeOf(a.box));
  const outer = boundaries.filter(({ isInner }) => !isInner);
  const isAlone = outer.length === 1 && guessFromName(outer[0].name) !== 'wall' && outer[0].name !== 'edge';
  return largest && isAlone && FAR * sizeOf(largest.box) < sizeOf(quality.box) ? largest : undefined;
}

function guessFromName(name: string): Role | undefined {
  return BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
}

export function guessRoles(survey: Survey): Map<string, Role> {
  const { boundaries } = survey;
  const isStream = bodyIn(survey) !== undefined;
  const roles = new Map(
    boundaries.map(({ name, isInner }) => [
      name,
      isInner ? 'wall' : isStream ? 'inflow' : guessFromName(name),
    ]),
  );
  // The ends of a channel are two short, straight boundaries. Water runs from the western one.
  const lengthOf = ({ length, normal }: SurveyedBoundary): number =>
    length * (1 - 1e-6 * Math.abs(normal[0]));
  const ends = boundaries
    .filter((each) => !roles.get(each.name) && isStraight(each))
    .sort((a, b) => lengthOf(a) - lengthOf(b));
  const has = (role: Role): boolean => [...roles.values()].includes(role);
  const facing = (other: SurveyedBoundary): SurveyedBoundary | undefined => {
    const gapTo = ({ box }: SurveyedBoundary): number =>
      Math.hypot(box[0] - other.box[0], box[1] - other.box[1]);
    const alike = ends.filter(
      (each) => !boxesMeet(each.box, other.box) && each.length < ALIKE * other.length,
    );
    return alike.sort((a, b) => gapTo(b) - gapTo(a))[0];
  };
  const [first] = has('inflow') ? boundaries.filter(({ name }) => roles.get(name) === 'inflow') : ends;
  const second = first && !has('outflow') && !survey.bed ? facing(first) : undefined;
  if (second) {
    const [inflow, outflow] =
      has('inflow') || first.box[0] <= second.box[0] ? [first, second] : [second, first];
    roles.set(inflow.name, 'inflow').set(outflow.name, 'outflow');
  }
  return new Map([...roles].map(([name, role]) => [name, role ?? 'wall']));
}

export function guessKind(survey: Survey): Kind {
  return bodyIn(survey) && !survey.bed ? 'euler' : 'shallow-water';
}
