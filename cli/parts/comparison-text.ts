// A comparison as plain text for a terminal.
import {
  comparisonTables,
  conclusionOf,
  introductionOf,
  type Table,
} from '../../plots/report/comparison-tables.js';
import type { Comparison } from '../../workflows/compare/comparison.js';

function aligned({ headings, rows }: Table): string[] {
  const all: Table['rows'] = [{ cells: headings }, ...rows];
  const widths = headings.map((_, i) => Math.max(...all.map(({ cells }) => cells[i]?.length ?? 0)));
  return all.map(({ cells, failure }) => {
    const padded = cells.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i])));
    return `  ${[...padded, failure ?? ''].join('  ')}`.trimEnd();
  });
}

export function comparisonText(comparison: Comparison): string {
  const tables = comparisonTables(comparison).map((table) => {
    const lines = `${table.title}. ${table.note}`.replace(/(.{1,100})(?: |$)/g, '$1\n');
    return lines + aligned(table).join('\n');
  });
  return `${[introductionOf(comparison).join('\n'), ...tables, conclusionOf(comparison)].join('\n\n')}\n`;
}
