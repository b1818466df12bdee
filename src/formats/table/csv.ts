import Papa from 'papaparse';

/** One line of CSV, with its line end. Text that a spreadsheet would run as a formula gets a leading '. */
export function csvRow(cells: readonly (string | number)[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\n`;
}
