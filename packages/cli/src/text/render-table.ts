import stringWidth from 'string-width';
import { printableLine } from './printable';

export interface Column<Row> {
  title: string;
  text: (row: Row) => string;
  paint?: (text: string, row: Row) => string;
  /** It may be cut to fit the terminal. The last such column is the first to go altogether. */
  shrinks?: boolean;
}

export interface TableLayout {
  /** The terminal's width, where there is one. */
  width: number | undefined;
  paintTitle: (text: string) => string;
}

const GAP = '  ';
const MIN_WIDTH = 12;
/** Keeps one long cell from pushing the next column far away, however much room there is. */
const MAX_SHRINKING_WIDTH = 72;

/** Lines up rows under titles, leaving out columns that are empty. No cell can send the terminal a command. */
export function renderTable<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  { width = Infinity, paintTitle }: TableLayout,
): string[] {
  const filled = columns
    .map((column) => ({ ...column, cells: rows.map((row) => printableLine(column.text(row))) }))
    .filter(({ cells }) => cells.some(Boolean))
    .map((column) => {
      const widest = Math.max(column.title.length, ...column.cells.map((cell) => stringWidth(cell)));
      return { ...column, width: column.shrinks ? Math.min(widest, MAX_SHRINKING_WIDTH) : widest };
    });
  const shown = fit(filled, width);

  const line = (cellOf: (column: (typeof shown)[number]) => string): string =>
    shown
      .map((column) => pad(cellOf(column), column.width))
      .join(GAP)
      .trimEnd();
  return [
    line(({ title }) => paintTitle(title)),
    ...rows.map((row, index) =>
      line(({ cells, width, paint }) => {
        const text = cut(cells[index] ?? '', width);
        return paint && text ? paint(text, row) : text;
      }),
    ),
  ];
}

/** Narrows the widest column that may shrink until the table fits, and drops one where that is not enough. */
function fit<Sized extends { width: number; shrinks?: boolean }>(
  columns: Sized[],
  available: number,
): Sized[] {
  const sized = columns.map((column) => ({ ...column }));
  const shrinking = sized.filter(({ shrinks }) => shrinks);
  while (sized.reduce((sum, { width }) => sum + width + GAP.length, -GAP.length) > available) {
    const [widest] = shrinking.toSorted((a, b) => b.width - a.width);
    if (!widest) break;
    if (widest.width <= MIN_WIDTH) {
      const last = columns.findLastIndex(({ shrinks }) => shrinks);
      return fit(columns.toSpliced(last, 1), available);
    }
    widest.width--;
  }
  return sized;
}

function cut(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  let kept = '';
  for (const character of text) {
    if (stringWidth(kept + character) >= width) break;
    kept += character;
  }
  return `${kept}…`;
}

function pad(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - stringWidth(text)));
}
