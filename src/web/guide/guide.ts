import type { Case } from '../../case/schema.ts';
import { distance, nearestOn } from '../../mesh/mesher/outline.ts';
import { byId, element, fill, offer, table } from '../dom.ts';
import { compact, count, figure } from '../format.ts';
import { complain } from '../notices.ts';
import { selectTab } from '../panels/tabs.ts';
import type { Point } from '../protocol.ts';
import { onScreen } from '../stage/annotations.ts';
import type { Display } from '../stage/display.ts';
import type { Stage } from '../stage/stage.ts';
import type { Workbench } from '../workbench.ts';
import type { Survey } from '../worker/survey.ts';
import { bodyIn, guessKind, guessRoles, type Kind, ROLES, type Role } from './roles.ts';
import { starterCase } from './starter.ts';

const COLOURS: Record<Role, string> = { wall: '#4a5361', inflow: '#1a9a5c', outflow: '#e8710a' };
/** A click this many pixels from a boundary is on it. */
const REACH = 18;
/** Below this angle, in degrees, a cell is a sliver. */
const SLIVER = 10;

/** Helps to a first case on a mesh that comes without one. Every choice writes the case afresh. */
export class Guide {
  private readonly workbench: Workbench;
  private readonly display: Display;
  private readonly stage: Stage;
  private readonly kind = byId<HTMLSelectElement>('guide-equation');
  private survey?: Survey;
  private roles = new Map<string, Role>();
  private caseName = '';

  constructor(workbench: Workbench, display: Display, stage: Stage) {
    this.workbench = workbench;
    this.display = display;
    this.stage = stage;
    this.kind.onchange = () => this.write().catch(complain);
    byId('guide-run').onclick = () => {
      this.close();
      byId('run').click();
    };
    byId('guide-close').onclick = () => this.close();
    stage.clicked.listen((pixel) => this.turnRoleAt(pixel));
    workbench.textTyped.listen(() => this.close());
    workbench.caseOpened.listen(({ order }) =>
      order.source.name === this.caseName ? this.show() : this.close(),
    );
  }

  get isOpen(): boolean {
    return this.survey !== undefined;
  }

  /** Takes the first of these that is a mesh. With `keepsChoices`, it is the present mesh redrawn. */
  async begin(meshes: Case['mesh'][], keepsChoices = false): Promise<void> {
    const { workbench, stage } = this;
    const survey = await workbench.loading.run('Reading the mesh', (remote) =>
      remote.call('surveyMesh', meshes, workbench.source.files),
    );
    this.survey = survey;
    this.roles = new Map([...guessRoles(survey), ...(keepsChoices ? this.roles : [])]);
    if (!keepsChoices) this.kind.value = guessKind(survey);
    if (!(await this.write(!keepsChoices)) || keepsChoices) return;
    selectTab('figures');
    const body = bodyIn(survey);
    if (body) stage.moved(() => stage.camera.focus(body.box));
  }

  private async write(isAnother = false): Promise<boolean> {
    const { workbench } = this;
    const { field, ...source } = starterCase(this.survey as Survey, this.kind.value as Kind, this.roles);
    this.caseName = source.name;
    if (!isAnother) workbench.setSource(source);
    const hasOpened = await (isAnother ? workbench.load(source) : workbench.apply());
    if (hasOpened) this.display.choose({ field: field ?? workbench.current.description.fields[0].name });
    else this.show();
    return hasOpened;
  }

  private close(): void {
    this.survey = undefined;
    this.stage.guidance = undefined;
    byId('guide').hidden = true;
    this.stage.planDraw();
  }

  private setRole(name: string, role: Role): void {
    this.roles.set(name, role);
    this.write().catch(complain);
  }

  private turnRoleAt(pixel: Point): void {
    const gapTo = (edges: Float64Array): number =>
      onScreen(edges, this.stage.camera).reduce(
        (least, [a, b]) => Math.min(least, distance(nearestOn(a, b, pixel), pixel)),
        Number.POSITIVE_INFINITY,
      );
    const gaps = this.isOpen
      ? this.workbench.current.description.boundaries.map(({ name, edges }) => ({ name, gap: gapTo(edges) }))
      : [];
    const [nearest] = gaps.filter(({ gap }) => gap < REACH).sort((a, b) => a.gap - b.gap);
    if (nearest)
      this.setRole(
        nearest.name,
        ROLES[(ROLES.indexOf(this.roles.get(nearest.name) as Role) + 1) % ROLES.length],
      );
  }

  private show(): void {
    const { survey, roles, workbench } = this;
    if (!survey) return;
    const rows = survey.boundaries.map(({ name }) => {
      const select = element('select', {
        ariaLabel: `Type of ${name}`,
        onchange: () => this.setRole(name, select.value as Role),
      });
      offer(
        select,
        ROLES.map((value) => ({ value })),
        roles.get(name),
      );
      return [name, select];
    });
    const opened = workbench.opened?.order.source.name === this.caseName ? workbench.opened : undefined;
    const { dt = 0, at, cell } = opened?.initial[0].summary.step ?? {};
    const { cells, smallestAngle, largestAngle, smallestArea, largestArea } = survey.quality;
    const facts = [
      ['Cells', count(cells)],
      [
        'Angles',
        `${figure(smallestAngle.value, 2)}° to ${figure(largestAngle.value, 3)}°${smallestAngle.value < SLIVER ? ', with slivers' : ''}`,
      ],
      ['Largest cell ÷ smallest', figure(largestArea.value / smallestArea.value, 2)],
      ...(at
        ? [
            [
              'Limiting cell (ringed)',
              `no. ${count((cell ?? 0) + 1)} at ${at.map((value) => figure(value, 5)).join(', ')}`,
            ],
          ]
        : []),
      ...(opened && dt > 0 ? [['Expected steps', `about ${compact(opened.description.end / dt)}`]] : []),
    ];
    fill(byId('guide-boundaries'), table(undefined, rows));
    fill(byId('guide-facts'), table(undefined, facts));
    byId('guide').hidden = false;
    const tags = [...roles].map(
      ([name, role]) => [name, { text: `${name}: ${role}`, colour: COLOURS[role] }] as const,
    );
    this.stage.guidance = opened && { tags: new Map(tags), ring: at };
    this.stage.planDraw();
  }
}
