import { COLOUR_MAP_NAMES, type ColourMapName } from '../../render/colour-maps.ts';
import type { Range } from '../../render/ticks.ts';
import { byId, offer } from '../dom.ts';
import { withSlack } from '../paint/painter.ts';
import type { Player } from '../player.ts';
import type { Description, Figures, Look, Quantity, Subject } from '../protocol.ts';
import { Signal } from '../signal.ts';
import type { Opened, Workbench } from '../workbench.ts';
import { steadyRange, steadySymmetricRange } from './colour-range.ts';

/** An odd number, so that one line lies on the zero of a signed field. */
const CONTOURS = 11;
/** Shocks are far steeper than the rest of a flow, so the bar of a gradient covers only this share of it. */
const GRADIENT_SHARE = 0.5;
const SIGNED_FIELDS = ['vx', 'vy', 'qx', 'qy'];
/** Its zero is the front, which is always drawn. */
const LEVEL_SET = 'g';
const DEPTHS = ['h', 'maxDepth'];

/** What a cross-check has found: ranges by field, and times by pane. */
interface Difference {
  ranges: Record<string, Range>;
  times: number[];
}

/** The controls that say what the picture shows. */
export class Display {
  readonly changed = new Signal();
  difference?: Difference;
  private readonly player: Player;
  private opened?: Opened;
  private readonly ranges = new Map<string, Range>();
  private readonly fields = byId<HTMLSelectElement>('field');
  private readonly quantities = byId<HTMLSelectElement>('quantity');
  private readonly colours = byId<HTMLSelectElement>('colours');
  private readonly limits = [byId<HTMLInputElement>('low'), byId<HTMLInputElement>('high')];

  constructor(workbench: Workbench, player: Player) {
    this.player = player;
    offer(this.colours, [{ value: '', label: 'automatic' }, ...COLOUR_MAP_NAMES.map((value) => ({ value }))]);
    byId('display').onchange = ({ target }) => {
      if (target === this.fields || target === this.quantities) this.changeSubject();
      this.changed.send();
    };
    workbench.caseOpened.listen((opened, isAnother) => {
      this.opened = opened;
      this.difference = undefined;
      this.ranges.clear();
      const choices = opened.description.fields.map(({ name, label }) => ({ value: name, label }));
      offer(this.fields, choices, isAnother ? '' : undefined);
      if (isAnother) this.changeSubject('value');
      else this.offerQuantities();
    });
    player.wasReset.listen(() => this.ranges.clear());
  }

  isOn(id: 'contours' | 'edges' | 'names' | 'marks' | 'profile'): boolean {
    return byId<HTMLInputElement>(id).checked;
  }

  get subject(): Subject {
    return { field: this.fields.value, quantity: this.quantities.value as Quantity };
  }

  get field(): Description['fields'][number] {
    return (this.opened as Opened).description.fields[this.fields.selectedIndex];
  }

  get label(): string {
    const { label } = this.field;
    return { value: label, error: `${label} − exact`, difference: `${label} − reference` }[
      this.subject.quantity
    ];
  }

  showDifference(difference: Difference): void {
    this.difference = difference;
    this.ranges.clear();
    if (!difference.ranges[this.fields.value]) this.fields.selectedIndex = 0;
    this.changeSubject('difference');
    this.changed.send();
  }

  /** A difference belongs to one moment, so it gives way when the run moves. */
  leaveDifference(): void {
    if (this.subject.quantity !== 'difference') return;
    this.changeSubject('value');
    this.changed.send();
  }

  look(): Omit<Look, 'sight'> {
    const { subject } = this;
    const isValue = subject.quantity === 'value';
    const { min, max } = (this.opened as Opened).initial[0].summary.fields[subject.field];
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
    };
  }

  private get sequentialMap(): ColourMapName {
    const { name, shown } = this.field;
    return shown === 'gradient' ? 'magma' : DEPTHS.includes(name) ? 'water' : 'viridis';
  }

  private changeSubject(quantity?: Quantity): void {
    for (const input of this.limits) input.value = '';
    this.offerQuantities(quantity);
  }

  private offerQuantities(wanted?: Quantity): void {
    const choices = [
      { value: 'value', label: 'solution' },
      { value: 'error', label: 'error against exact', disabled: !this.field.hasExact },
      {
        value: 'difference',
        label: 'cross-check difference',
        disabled: !this.difference?.ranges[this.field.name],
      },
    ];
    offer(this.quantities, choices, wanted);
  }

  /** The ends that the user has typed, and automatic ones for the rest. */
  private range(isSigned: boolean): Range {
    const key = JSON.stringify(this.subject);
    const automatic = (isSigned ? steadySymmetricRange : steadyRange)(
      this.ranges.get(key),
      this.extremes(this.player.figures),
    );
    this.ranges.set(key, automatic);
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
