// Arrays here are rows of equal width, one for each cell or side.

export function getRow(rows: Float64Array, index: number, row: Float64Array): Float64Array {
  for (let i = 0; i < row.length; i++) row[i] = rows[index * row.length + i];
  return row;
}

export function setRow(rows: Float64Array, index: number, row: Float64Array): void {
  for (let i = 0; i < row.length; i++) rows[index * row.length + i] = row[i];
}

export function threeRows(width: number): Float64Array[] {
  return [0, 1, 2].map(() => new Float64Array(width));
}
