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
  positivityFixes,
}: Summary): string {
  const hasErrors = Object.values(fields).some(({ l1 }) => l1 !== undefined);
  const probeFields = Object.keys(Object.values(probes)[0] ?? {});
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
        ...Object.values(values).map((value) => figure(value)),
      ]),
    ],
  ];
  return [
    `Reached t = ${figure(time)} in ${steps} steps: ${duration(seconds.solve)} of solving, ${duration(seconds.setup)} of set-up.`,
    ...tables.filter((rows) => rows.length > 1).map((rows) => table(rows)),
    ...(positivityFixes > 0
      ? [`A cell's reconstruction was altered ${positivityFixes} times to keep it physical.`]
      : []),
  ].join('\n\n');
}
