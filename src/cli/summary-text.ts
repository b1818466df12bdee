import type { Summary } from '../run/summary.ts';
import { duration, figure, scientific, table } from './terminal.ts';

/** A summary for people to read. */
export function summaryText({
  time,
  steps,
  seconds,
  fields,
  budget,
  probes,
  peaks,
  sections,
  forces = {},
  observations,
  positivityFixes,
  pressureIterations,
}: Summary): string {
  const hasErrors = Object.values(fields).some(({ l1 }) => l1 !== undefined);
  const probeFields = Object.keys(Object.values(peaks)[0] ?? {});
  // For water, the rest say little; for a tracer, they are all that there is.
  const peakFields = probeFields.filter((name) => !/^(v[xy]|q[xy]|bed|infiltrated|hc|h[A-Z]\w*)$/.test(name));
  const tables = [
    [
      ['field', 'min', 'max', ...(hasErrors ? ['L1 error', 'max error'] : [])],
      ...Object.entries(fields).map(([name, { min, max, l1, linf }]) => [
        name,
        figure(min),
        figure(max),
        scientific(l1),
        scientific(linf),
      ]),
    ],
    [
      ['budget', 'initial', 'boundary', 'sources', 'final', 'residual'],
      ...Object.entries(budget).map(([name, { initial, boundary, sources, final, residual }]) => [
        name,
        ...[initial, boundary, sources, final].map((amount) => figure(amount)),
        scientific(residual),
      ]),
    ],
    [
      ['probe', ...probeFields],
      ...Object.entries(probes).map(([name, values]) => [
        name,
        ...probeFields.map((field) =>
          values.dry === 1 && field === 'level' && 'h' in values ? 'dry' : figure(values[field]),
        ),
      ]),
    ],
    [
      ['peak', ...peakFields.flatMap((field) => [field, 'at t'])],
      ...Object.entries(peaks).map(([name, values]) => [
        name,
        ...peakFields.flatMap((field) => [figure(values[field].value), figure(values[field].time, 4)]),
      ]),
    ],
    [
      ['section', 'rate', 'total'],
      ...Object.entries(sections).flatMap(([name, flows]) =>
        Object.entries(flows).map(([quantity, { rate, total }]) => [
          `${name}.${quantity}`,
          figure(rate),
          figure(total),
        ]),
      ),
    ],
    [
      ['force on', 'x', 'y'],
      ...Object.entries(forces).map(([name, { fx, fy }]) => [name, figure(fx), figure(fy)]),
    ],
    [
      ['observed', 'count', 'RMS', 'bias'],
      ...Object.entries(observations).map(([key, { count, rms, bias }]) => [
        key,
        `${count}`,
        ...[rms, bias].map((value) => (value === undefined ? '' : figure(value, 4))),
      ]),
    ],
  ];
  return [
    `Reached t = ${figure(time)} in ${steps} steps: ${duration(seconds.solve)} of solving, ${duration(seconds.setup)} of set-up.`,
    ...tables.filter((rows) => rows.length > 1).map((rows) => table(rows)),
    ...(positivityFixes > 0
      ? [`A cell's reconstruction was altered ${positivityFixes} times to keep it physical.`]
      : []),
    ...(pressureIterations
      ? [`The pressure took ${figure(pressureIterations / steps, 3)} iterations a step.`]
      : []),
  ].join('\n\n');
}
