// Arrays here are rows of equal width, one for each cell or side. Most rows have one entry, and copying
// that outside the loop makes scalar runs much faster.

export function getRow(rows: Float64Array, index: number, row: Float64Array): Float64Array {
  const width = row.length;
  row[0] = rows[index * width];
  for (let i = 1; i < width; i++) row[i] = rows[index * width + i];
  return row;
}

export function setRow(rows: Float64Array, index: number, row: Float64Array): void {
  const width = row.length;
  rows[index * width] = row[0];
  for (let i = 1; i < width; i++) rows[index * width + i] = row[i];
}

export function addToRow(rows: Float64Array, index: number, factor: number, row: Float64Array): void {
  const width = row.length;
  rows[index * width] += factor * row[0];
  for (let i = 1; i < width; i++) rows[index * width + i] += factor * row[i];
}

export function newRows(count: number, width: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(width));
}
