import { formatPoint } from '../errors.ts';
import { midpoint } from '../mesh/sides.ts';
import type { Context } from './equation.ts';

/**
 * Notes, and says, if something differs between the two copies of a periodic edge by more than a millionth of
 * `size`. `mismatch` gives that difference for a side and its twin.
 */
export function noteAperiodic(
  { mesh, note }: Context,
  size: () => number,
  mismatch: (side: number, twin: number) => number,
  describe: (amount: string, place: string) => string,
): boolean {
  const worst = { amount: 0, side: 0 };
  for (let side = 0; mesh.periodicImages && side < mesh.twins.length; side++) {
    const twin = mesh.twins[side];
    if (
      twin < side ||
      ([0, 1] as const).every((axis) => midpoint(mesh, side, axis) === midpoint(mesh, twin, axis))
    )
      continue;
    const amount = Math.abs(mismatch(side, twin));
    if (amount > worst.amount) Object.assign(worst, { amount, side });
  }
  if (worst.amount === 0 || worst.amount <= 1e-6 * size()) return false;
  const place = formatPoint(midpoint(mesh, worst.side, 0), midpoint(mesh, worst.side, 1));
  note(describe(String(Number(worst.amount.toPrecision(3))), place));
  return true;
}
