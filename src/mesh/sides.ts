/** The side that follows this one round its cell. Its index is also that of the corner where this one ends. */
export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** The side that precedes this one. Its index is also that of the corner that faces this one. */
export function previousSide(side: number): number {
  return side % 3 === 0 ? side + 2 : side - 1;
}

export function cellOf(side: number): number {
  return (side / 3) | 0;
}
