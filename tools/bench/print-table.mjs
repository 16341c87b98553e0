/** Prints rows as a Markdown table. The keys of the first row are its columns. */
export function printTable(title, rows) {
  if (!rows.length) return;
  const columns = Object.keys(rows[0]);
  const cells = [columns, ...rows.map((row) => columns.map((column) => String(row[column] ?? '')))];
  const widths = columns.map((_, index) => Math.max(...cells.map((line) => line[index].length)));
  const lines = cells
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((line) => `| ${line.map((cell, index) => cell.padEnd(widths[index])).join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

export const verdict = (isMet) => (isMet ? 'met' : 'MISSED');
export const megabytes = (bytes, digits = 0) => (bytes / 1e6).toFixed(digits);
export const change = (ratio) => `${ratio < 1 ? '' : '+'}${((ratio - 1) * 100).toFixed(1)}%`;
