// The pictures of a run as it stands.
import type { Setup } from '../case/setup.ts';
import type { Field } from '../equations/equation.ts';
import { fieldPicture } from '../render/picture.ts';
import { linePlot } from '../render/plot.ts';
import { hillshade } from '../render/terrain.ts';
import { mappedField } from './fields.ts';
import type { TimeSeries } from './series.ts';

const withUnit = (label: string, unit?: string): string => (unit ? `${label} (${unit})` : label);

const FORCES = 'forces.png';

/** The names of all that a case with these fields may have. */
export function pictureNames(fields: string[]): string[] {
  return [...fields.flatMap((name) => [`${name}.png`, `probes-${name}.png`, `sections-${name}.png`]), FORCES];
}

/** Each with its file's name. `moment` follows the title of a map. */
export function* picturesOf(
  setup: Setup,
  fields: Map<string, Float64Array>,
  series: TimeSeries,
  title: string,
  moment: string,
): Generator<[string, Uint8Array]> {
  const { mesh, model, sections } = setup.problem;
  const bed = model.wetDepth === undefined ? undefined : fields.get('bed');
  const ground = bed && hillshade(mesh, bed);
  const unit = model.fields.find(({ name }) => bed && name === 'bed')?.unit;
  const xLabel = withUnit('time', unit && 's');
  const isDepth = ({ name }: Field): boolean => bed !== undefined && ['h', 'maxDepth'].includes(name);
  for (const field of model.fields) {
    const label = withUnit(field.label, field.unit);
    const options = {
      title: `${title}, t = ${moment}${unit ? ' s' : ''}`,
      label,
      ground,
      unit,
      levees: model.structures,
      gauges: setup.probePlaces,
    };
    yield [
      `${field.name}.png`,
      fieldPicture(mesh, mappedField(model, field, fields), {
        ...options,
        colourMap: isDepth(field) ? 'flood' : undefined,
      }),
    ];
    if (series.fields.includes(field.name))
      yield [
        `probes-${field.name}.png`,
        linePlot({ title, xLabel, yLabel: label, series: series.plotted(field.name) }),
      ];
  }
  for (const quantity of sections ? series.quantities.values() : []) {
    const yLabel = bed && quantity === 'h' ? withUnit('discharge', unit && 'm³/s') : `${quantity} per time`;
    yield [`sections-${quantity}.png`, linePlot({ title, xLabel, yLabel, series: series.flows(quantity) })];
  }
  const forces = series.forces();
  if (forces.length > 0) yield [FORCES, linePlot({ title, xLabel, yLabel: 'force', series: forces })];
}
