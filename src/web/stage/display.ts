import { builtInCases } from '../../case/built-in-texts.ts';
import type { Case } from '../../case/schema.ts';
import { COLOUR_MAP_NAMES, type ColourMapName } from '../../render/colour-maps.ts';
import type { Range } from '../../render/ticks.ts';
import { byId, offer } from '../dom.ts';
import { exactStillFits, exactVariesInTime } from '../exact-fit.ts';
import { stem } from '../format.ts';
import { withSlack } from '../paint/painter.ts';
import type { Player } from '../player.ts';
import type { Description, Figures, Look, Quantity, Shading, Subject } from '../protocol.ts';
import { Signal } from '../signal.ts';
import { specOf } from '../text-edits.ts';
import type { Opened, Workbench } from '../workbench.ts';
import { steadyRange, steadySymmetricRange } from './colour-range.ts';

/** An odd number, so that one line lies on the zero of a signed field. */
const CONTOURS = 11;
/** Shocks are far steeper than the rest of a flow, so the bar of a gradient covers only this share of it. */
const GRADIENT_SHARE = 0.5;
/** Schlieren darkens by a factor e at this share of the steepest gradient. */
const SHADOW_SHARE = 0.12;
const SIGNED_FIELDS = ['vx', 'vy', 'qx', 'qy', 'vorticity'];
/** Its zero is the front, which is always drawn. */
const LEVEL_SET = 'g';
const DEPTHS = ['h', 'maxDepth'];

export const SWITCHES = [
  'arrows',
  'particles',
  'terrain',
  'schlieren',
  'contours',
  'edges',
  'names',
  'marks',
  'profile',
  'repeat',
] as const;
export type Switch = (typeof SWITCHES)[number];

/** What a cross-check has found: ranges by field, and times by pane. */
interface Difference {
  ranges: Record<string, Range>;
  times: number[];
}

/** The controls that say what the picture shows. */
export class Display {
  readonly changed = new Signal();
  difference?: Difference;
  /** The ends of the colour bar as they were typed, by `FIELD.QUANTITY`. */
  readonly typedLimits = new Map<string, string[]>();
  private readonly player: Player;
  private opened?: Opened;
  /** The case as it first came, and as it is now. */
  private specs?: { original: Case; present: Case; fits: boolean };
  private readonly ranges = new Map<string, Range>();
  private readonly fields = byId<HTMLSelectElement>('field');
  private readonly quantities = byId<HTMLSelectElement>('quantity');
  private readonly colours = byId<HTMLSelectElement>('colours');
  private readonly limits = [byId<HTMLInputElement>('low'), byId<HTMLInputElement>('high')];
  private offered = '';

  constructor(workbench: Workbench, player: Player) {
    this.player = player;
    offer(this.colours, [{ value: '', label: 'automatic' }, ...COLOUR_MAP_NAMES.map((value) => ({ value }))]);
    byId('display').onchange = ({ target }) => {
      if (target === this.fields || target === this.quantities) this.offerChoices();
      else
        this.typedLimits.set(
          this.key,
          this.limits.map(({ value }) => value),
        );
      this.changed.send();
    };
    workbench.caseOpened.listen((opened, isAnother) => {
      this.opened = opened;
      this.difference = undefined;
      this.ranges.clear();
      if (isAnother) this.typedLimits.clear();
      this.readCase(isAnother);
      const choices = opened.description.fields.map(({ name, label }) => ({ value: name, label }));
      offer(this.fields, choices, isAnother ? '' : undefined);
      this.offerChoices(isAnother ? 'value' : undefined);
    });
    const reconsider = (): void => {
      if (this.offered === this.offering) return;
      this.offerChoices();
      player.redraw();
    };
    workbench.caseRevised.listen(() => {
      this.readCase(false);
      reconsider();
    });
    player.measured.listen(reconsider);
    player.wasReset.listen(() => this.ranges.clear());
  }

  private readCase(isAnother: boolean): void {
    const { name, text } = (this.opened as Opened).order.source;
    const present = specOf(text);
    let original = (!isAnother && this.specs?.original) || specOf(builtInCases.get(stem(name)) ?? text);
    if (JSON.stringify(original.exact) !== JSON.stringify(present.exact)) original = present;
    this.specs = { original, present, fits: exactStillFits(original, present) };
  }

  /** Whether the switch is set, and applies to this case. */
  isOn(id: Switch): boolean {
    const { checked, disabled } = byId<HTMLInputElement>(id);
    return checked && !disabled;
  }

  get subject(): Subject {
    return { field: this.fields.value, quantity: this.quantities.value as Quantity };
  }

  private get key(): string {
    return `${this.fields.value}.${this.quantities.value}`;
  }

  get field(): Description['fields'][number] {
    return (this.opened as Opened).description.fields[this.fields.selectedIndex];
  }

  get label(): string {
    const { label, unit } = this.field;
    const named = { value: label, error: `${label} − exact`, difference: `${label} − reference` }[
      this.subject.quantity
    ];
    return unit ? `${named} (${unit})` : named;
  }

  get exactFitsCase(): boolean {
    return this.field.hasExact && this.specs?.fits === true;
  }

  get trustsExact(): boolean {
    return this.specs?.fits === true && !this.player.positions[0].isAltered;
  }

  get hasExact(): boolean {
    return this.field.hasExact && this.trustsExact;
  }

  get doubtAboutExact(): string | undefined {
    if (!this.field.hasExact) return undefined;
    if (!this.exactFitsCase)
      return 'No errors are given, because the problem has changed and its "exact" has not.';
    if (!this.hasExact)
      return 'No errors are given, because the run was changed on its way. Reset it to see them.';
    if (exactVariesInTime((this.specs as { present: Case }).present) || this.player.finished)
      return undefined;
    return 'This "exact" does not vary with t. Unless the solution is steady, the errors mean nothing until the end.';
  }

  /** Whether the field should have stayed within its initial range. */
  get hasBounds(): boolean {
    const [{ initial, position }] = this.player.figures;
    const [min, max] = initial[this.field.name];
    const terms = Object.keys(this.specs?.present.equation ?? {});
    const hasSources = terms.some((term) => /source|decay/i.test(term));
    return this.opened?.description.hasBounds === true && min < max && !hasSources && !position.isAltered;
  }

  showDifference(difference: Difference): void {
    this.difference = difference;
    this.ranges.clear();
    if (!difference.ranges[this.fields.value]) this.fields.selectedIndex = 0;
    this.choose({ quantity: 'difference' });
  }

  /** A difference belongs to one moment, so it gives way when the run moves. */
  leaveDifference(): void {
    if (this.subject.quantity === 'difference') this.choose({ quantity: 'value' });
  }

  /** What is not on offer is passed over. */
  choose({ field, quantity }: Partial<Subject>): void {
    if (this.opened?.description.fields.some(({ name }) => name === field))
      this.fields.value = field as string;
    this.offerChoices(quantity);
    this.changed.send();
  }

  look(): Omit<Look, 'sight'> {
    const { subject } = this;
    const isValue = subject.quantity === 'value';
    const [min, max] = this.player.figures[0].initial[subject.field];
    const isFront = isValue && subject.field === LEVEL_SET && min < 0 && max > 0;
    const isSigned = !isValue || isFront || SIGNED_FIELDS.includes(subject.field);
    const range = this.range(isSigned);
    return {
      ...subject,
      range,
      colourMap: (this.colours.value as ColourMapName) || (isSigned ? 'blue-red' : this.sequentialMap),
      contours: this.isOn('contours') ? CONTOURS : Number(isFront && range[0] === -range[1]),
      mesh: this.isOn('edges'),
      bounds: isValue && this.isOn('marks') ? withSlack([min, max]) : undefined,
      shading: isValue ? this.shading : undefined,
      flow: this.isOn('arrows') || this.isOn('particles'),
    };
  }

  private get shading(): Shading | undefined {
    if (this.isOn('terrain')) return this.field.wetBy ? { kind: 'terrain' } : undefined;
    if (!this.isOn('schlieren')) return undefined;
    const steepest = Math.max(...this.player.figures.map(({ summary }) => summary.fields.schlieren.max));
    const steady = steadyRange(this.ranges.get('shadow'), [0, steepest]);
    this.ranges.set('shadow', steady);
    return { kind: 'schlieren', steepness: SHADOW_SHARE * steady[1] };
  }

  private get sequentialMap(): ColourMapName {
    const { name, shown } = this.field;
    if (DEPTHS.includes(name)) return this.isOn('terrain') ? 'flood' : 'water';
    return shown === 'gradient' ? 'magma' : 'viridis';
  }

  /** What decides the choices, apart from the field. */
  private get offering(): string {
    return `${this.hasExact} ${this.hasBounds}`;
  }

  private offerChoices(wanted?: Quantity): void {
    const { hasFlow, shading } = (this.opened as Opened).description;
    const choices = [
      { value: 'value', label: 'solution' },
      { value: 'error', label: 'error against exact', disabled: !this.hasExact },
      {
        value: 'difference',
        label: 'cross-check difference',
        disabled: !this.difference?.ranges[this.field.name],
      },
    ];
    offer(this.quantities, choices, wanted);
    for (const [end, input] of this.limits.entries())
      input.value = this.typedLimits.get(this.key)?.[end] ?? '';
    const applies = {
      arrows: hasFlow,
      particles: hasFlow,
      terrain: shading === 'terrain',
      schlieren: shading === 'schlieren',
      marks: this.hasBounds,
    };
    for (const [id, isOffered] of Object.entries(applies)) byId<HTMLInputElement>(id).disabled = !isOffered;
    this.offered = this.offering;
  }

  /** The ends that the user has typed, and automatic ones for the rest. */
  private range(isSigned: boolean): Range {
    const automatic = (isSigned ? steadySymmetricRange : steadyRange)(
      this.ranges.get(this.key),
      this.extremes(this.player.figures),
    );
    this.ranges.set(this.key, automatic);
    const [low, high] = this.limits.map(({ value }, end) =>
      value.trim() === '' ? automatic[end] : Number(value.replaceAll('−', '-')),
    );
    const isSound = Number.isFinite(high - low) && high - low > 1e-12 * Math.abs(high);
    for (const [end, input] of this.limits.entries()) {
      input.placeholder = String(automatic[end]);
      input.ariaInvalid = String(!isSound && input.value !== '');
    }
    return isSound ? [low, high] : automatic;
  }

  /** Over all panes, so that they share one colour bar. */
  private extremes(figures: Figures[]): Range {
    const { field, quantity } = this.subject;
    if (quantity === 'difference') return (this.difference as Difference).ranges[field];
    const all = figures.map(({ summary }) => summary.fields[field]);
    if (quantity === 'error') return [0, Math.max(...all.map(({ linf = 0 }) => linf))];
    const max = Math.max(...all.map((pane) => pane.max));
    return this.field.shown === 'gradient'
      ? [0, GRADIENT_SHARE * max]
      : [Math.min(...all.map(({ min }) => min)), max];
  }
}
