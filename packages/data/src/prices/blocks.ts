import { isMissing, isNumeric } from '../table/numbers.js';
import type { Row, Table } from '../table/table.js';
import { textOf } from './body.js';
import { hasDates, sameName } from './find-dates.js';
import type { PriceOptions } from './index.js';
import { written } from '../dates/stamp.js';
import { isPriceRole, roleOf } from './words.js';

/** How far down the history may begin. */
const ROWS_SEARCHED = 3000;
/** Fewer rows of numbers than this may be titles, such as "Multiplier, 1". */
const LEAST_TABLE_ROWS = 3;

/** Rows of numbers, and the titles and headers above them. */
interface Block {
  /** The index of its first row in the table. */
  readonly start: number;
  readonly heading: Row[];
  readonly body: Row[];
}

/** A header begins a new block, unless it repeats the last one as in downloads that were pasted together. */
function blocksOf(rows: readonly Row[]): Block[] {
  const blocks: Block[] = [];
  let words: Row[] = [];
  rows.forEach((row, index) => {
    if (!row.cells.some(isNumeric)) return void words.push(row);
    const last = blocks.at(-1);
    const isNewHeader = (above: Row): boolean =>
      above.cells.slice(1).some((cell) => !isMissing(cell)) &&
      !above.cells.some(written) &&
      !last?.heading.some((earlier) => textOf(earlier) === textOf(above));
    if (last && !words.some(isNewHeader)) last.body.push(row);
    else blocks.push({ start: index - words.length, heading: words, body: [row] });
    words = [];
  });
  return blocks;
}

/** 1 if a block's header names prices, -1 if it names only other things, such as dividends, and otherwise 0. */
function priceEvidence({ heading }: Block): number {
  const roles = heading.flatMap(({ cells }) =>
    cells
      .slice(1)
      .filter(Boolean)
      .map((cell) => roleOf(String(cell))),
  );
  return roles.some(isPriceRole) ? 1 : roles.length > 0 && !roles.includes(undefined) ? -1 : 0;
}

/** The table without any summaries above the history: blocks that have no dates, or far fewer rows. */
export function withoutSummaries(table: Table, options: PriceOptions): { table: Table; warnings: string[] } {
  const blocks = blocksOf(table.rows.slice(0, ROWS_SEARCHED));
  if (blocks.length < 2) return { table, warnings: [] };
  const dated = blocks.filter(({ heading, body }) => hasDates([...heading, ...body]));
  const terms = String(options.column).split('+');
  const isAsked = ({ heading }: Block): boolean =>
    options.column !== undefined && heading.some(({ cells }) => cells.some((cell) => sameName(cell, terms[0])));
  const pool = dated.some(isAsked) ? dated.filter(isAsked) : dated;
  const summarises = (block: Block, later: Block): boolean =>
    later.start > block.start &&
    later.body.length > block.body.length * (!options.returns && priceEvidence(later) > priceEvidence(block) ? 1 : 10);
  const history = pool.find((block) => !pool.some((later) => summarises(block, later)));
  const above = blocks.slice(0, history ? blocks.indexOf(history) : 0);
  const last = above.findLastIndex((block) => block.body.length >= LEAST_TABLE_ROWS || dated.includes(block));
  if (last < 0) return { table, warnings: [] };
  const rival = above.find((block) => dated.includes(block) && block.body.length >= LEAST_TABLE_ROWS);
  const rows = table.rows.slice(blocks[last + 1].start);
  return {
    table: { ...table, rows },
    warnings: rival
      ? [`${table.place(rival.body[0].line)}: left out another table with dates, above the one that is read`]
      : [],
  };
}
