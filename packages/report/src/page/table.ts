import type { Cell, Estimate, Notation, Table } from '@longhedge/core';
import { fixed, formatNumber, groupBy, isNumber, moneyNotation } from '@longhedge/core/presentation';
import { type Content, type Html, markup, table } from './html.js';
import { drawText } from './text.js';

const SYMBOLS = { lower: '▼', higher: '▲', noise: '≈' };

/** It takes up to three more decimals than its figure, so as not to round to nothing. */
function drawError(value: number, { unit, decimals }: Notation): Html {
  const needed = -Math.floor(Math.log10(Math.abs(value) / unit.size));
  const shown = needed > decimals + 3 ? decimals : Math.max(decimals, needed);
  return markup`<small>±${formatNumber(value, { unit, decimals: shown })}</small>`;
}

export function drawEstimate({ value, standardError, mark, tag, ...given }: Estimate): Content {
  const isCount = Number.isSafeInteger(value) && !isNumber(standardError);
  const notation = given.notation ?? (isCount ? fixed(0) : moneyNotation([value, standardError]));
  const symbol = mark && mark !== 'best' && SYMBOLS[mark];
  const text = symbol ? `${symbol} ${formatNumber(value, notation, true)}` : formatNumber(value, notation);
  return [
    tag && [drawText({ text: tag, style: 'tag' }), ' '],
    drawText(mark ? { text, style: mark } : text),
    isNumber(standardError) && drawError(standardError, notation),
  ];
}

function drawCell(cell: Cell): Content {
  if (typeof cell === 'number' || cell === undefined || cell === null) return drawEstimate({ value: cell });
  return typeof cell === 'object' && 'value' in cell ? drawEstimate(cell) : drawText(cell);
}

/** A table of names and words is aligned as text, and any other as numbers. */
export function drawTable({ columns, rows }: Table): Html {
  const all = rows.map((row) => ('cells' in row ? row : { cells: row, group: '' }));
  const groups = groupBy(all, ({ group }) => group ?? '').map((members) => ({
    title: members[0].group,
    rows: members.map(({ cells: [name, ...cells] }) => [
      typeof name === 'number' ? markup`<span class="year">${name}</span>` : drawCell(name),
      ...cells.map(drawCell),
    ]),
  }));
  const titles = columns.map((column) => drawText(typeof column === 'string' ? column : column.title));
  const isText = all.every(({ cells }) => cells.every((cell) => typeof cell === 'string'));
  return table(isText && columns.length <= 2 ? 'words' : 'figures', titles, groups);
}
