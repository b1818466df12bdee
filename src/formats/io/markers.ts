// Numbers such as −9999, with which files mark a missing value without saying so.

/** Whether a number is all nines, the end of a 16-bit integer's range, or beyond any measurement. */
function looksLikeMarker(value: number): boolean {
  const size = Math.abs(value);
  return (
    size >= 1e20 ||
    size === 32767 ||
    size === 32768 ||
    /^9{2,}(\.9+)?$/.test(`${Number(size.toPrecision(7))}`)
  );
}

function extreme(values: Float64Array, sign: number, except?: number): number {
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++)
    if (sign * values[i] > most && values[i] !== except) most = sign * values[i];
  return sign * most;
}

/**
 * Turns missing values into NaN, in place: those that are `declared`, or else markers that lie far beyond all other
 * values. One that might be a measurement stays. Returns notes, in which `placeOf` names the first of each.
 */
export function blankMarkers(
  values: Float64Array,
  declared: number | number[] | undefined,
  placeOf: (index: number) => string,
): string[] {
  const blank = (marker: number): void => {
    const rounded = Math.fround(marker);
    for (let i = 0; i < values.length; i++) if (Math.fround(values[i]) === rounded) values[i] = Number.NaN;
  };
  for (const marker of [declared ?? []].flat()) blank(marker);
  const notes: string[] = [];
  for (const sign of declared === undefined ? [-1, 1] : []) {
    for (
      let end = extreme(values, sign);
      sign * end > 0 && looksLikeMarker(end);
      end = extreme(values, sign)
    ) {
      const next = sign * extreme(values, sign, end);
      const start = `${placeOf(values.indexOf(end))}: ${Number(end.toPrecision(7))}`;
      // A river may well carry 999 m³/s, and a model may count 10²⁰ particles.
      const isSure =
        sign < 0 ? end <= -999 && next < -end / 2 : end >= 1e20 && next > 0 && next < 1e-10 * end;
      if (isSure) {
        notes.push(`${start} is taken to mark a missing value. If it is a real one, add "missing": [].`);
        blank(end);
        continue;
      }
      if (Number.isFinite(next) && (end <= -999 || next < (sign * end) / 4) && Math.abs(end) < 1e20)
        notes.push(
          `${start} is read as a real value. If it marks a missing one, add "missing": ${Number(end.toPrecision(7))}.`,
        );
      break;
    }
  }
  return notes;
}
