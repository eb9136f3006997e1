import { InputError } from '@longhedge/core';
import { isoOf, monthOf } from '../dates/days.js';
import { DATE_ORDERS, eightDigits, serials, serialsFrom1904, writtenIn, years, type Stamp } from '../dates/stamp.js';
import { isErrorValue, isMissing } from '../table/numbers.js';
import { quoted, type Cell, type Row, type Table } from '../table/table.js';
import type { RecordOptions } from './index.js';

/** So many different dates that all lie in one month, though the other order spreads them over the year, were not meant. */
const LEAST_TO_SPREAD = 12;
/** The share of dates that may be slips without changing what the others show. */
const SLIPS = 0.02;

interface Sighting {
  readonly cell: Cell;
  readonly line: number;
  stamp?: Stamp;
  /** What it has been read as. */
  iso?: string;
}

type Dated = Sighting & { readonly stamp: Stamp };

const keyOf = (cell: Cell): string => (typeof cell === 'object' ? `\n${cell.getTime()}` : String(cell));
/** Exports write zeros where a date does not apply. */
const isEmpty = (cell: Cell): boolean => (isMissing(cell) && !isErrorValue(cell)) || /^[0/.\- ]+$/.test(String(cell));
const isTwoWay = ({ days }: Stamp): boolean => !Object.is(days[0], days[1]);

/** The share of `days` that falls in their commonest month of the year. */
function crowding(days: readonly number[]): number {
  const counts = new Array<number>(12).fill(0);
  for (const day of days) counts[monthOf(day) % 12]++;
  return Math.max(...counts) / days.length;
}

/** The dates of all the date columns of a file, whose order of day and month is settled by all of them together. */
export class FileDates {
  private readonly sightings = new Map<string, Sighting>();
  private order = 0;

  constructor(
    private readonly table: Table,
    private readonly columns: readonly number[],
  ) {}

  see({ line, cells }: Row): void {
    for (const column of this.columns) {
      const cell = cells[column] ?? '';
      const key = keyOf(cell);
      if (!this.sightings.has(key)) this.sightings.set(key, { cell, line });
    }
  }

  /** Call it when every row has been seen. Gives how the dates are read, where they could be read in two ways. */
  settle({ dateOrder }: Pick<RecordOptions, 'dateOrder'>): { readonly remark?: string; readonly warning?: string } {
    const { table } = this;
    const all = [...this.sightings.values()].filter(({ cell }) => !isEmpty(cell));
    const inWords = writtenIn(all.slice(0, 400).map(({ cell }) => cell));
    const serial = table.from1904 ? serialsFrom1904 : serials;
    for (const each of all) {
      each.stamp = inWords(each.cell) ?? eightDigits(each.cell) ?? (years(each.cell) ? undefined : serial(each.cell));
    }
    const dated = all.filter((each): each is Dated => each.stamp?.days.some(Number.isFinite) === true);
    const refuse = ({ line, cell }: Sighting, cause: string): never => {
      throw new InputError(`${table.place(line)}: ${quoted(cell)} ${cause}`, { key: 'file' });
    };
    const short = dated.find(({ stamp }) => stamp.short);
    if (short) refuse(short, 'has a year of two digits, which may lie in either century; save the years with four');
    const twoWay = dated.filter(({ stamp }) => isTwoWay(stamp));
    if (twoWay.length > 0 && dated.some(({ cell }) => typeof cell === 'object')) {
      refuse(twoWay[0], 'is text among dates, so the spreadsheet may have swapped days and months; use the original');
    }
    this.order = dateOrder ? DATE_ORDERS.indexOf(dateOrder) : this.evidentOrder(twoWay);

    const days = dated.map(({ stamp }) => stamp.days[this.order]).filter(Number.isFinite);
    const daysOfMonth = new Set(days.map((day) => Number(isoOf(day).slice(-2))));
    const seemSwapped =
      days.length >= LEAST_TO_SPREAD && crowding(days) === 1 && daysOfMonth.size > 3 && Math.max(...daysOfMonth) <= 12;
    const swapped = 'every date lies in the first 12 days of one month of the year, so days and months seem swapped';
    if (seemSwapped && !dateOrder) throw new InputError(`${table.name}: ${swapped}; use the original`, { key: 'file' });
    const example = twoWay.find(({ stamp }) => Number.isFinite(stamp.days[this.order]));
    return {
      remark: example && `${quoted(example.cell)} is read as ${isoOf(example.stamp.days[this.order])}`,
      warning: seemSwapped ? `${table.name}: ${swapped}; check \`dateOrder\`` : undefined,
    };
  }

  /** A cell as `YYYY-MM-DD`. Throws an `InputError` that says what is wrong with it. */
  read(cell: Cell): string | undefined {
    const sighting = this.sightings.get(keyOf(cell)) as Sighting;
    if (sighting.iso !== undefined || isEmpty(cell)) return sighting.iso;
    const days = sighting.stamp?.days ?? [];
    if (Number.isFinite(days[this.order])) return (sighting.iso = isoOf(days[this.order] as number));
    const how = days.some(Number.isFinite) ? ` when read ${DATE_ORDERS[this.order]}, as the file's dates are` : '';
    throw new InputError(`${quoted(cell)} is not a date${how}`);
  }

  private evidentOrder(twoWay: readonly Dated[]): number {
    if (twoWay.length === 0) return 0;
    const readings = [0, 1].map((order) => twoWay.map(({ stamp }) => stamp.days[order]).filter(Number.isFinite));
    const spreads = (order: number): boolean =>
      readings[order].length >= Math.max(LEAST_TO_SPREAD, (1 - SLIPS) * twoWay.length) &&
      crowding(readings[order]) <= 0.5 &&
      crowding(readings[1 - order]) >= 1 - SLIPS;
    const spread = [0, 1].find(spreads);
    if (spread !== undefined) return spread;
    if (readings[0].length !== readings[1].length) return readings[0].length > readings[1].length ? 0 : 1;
    const both = twoWay.find(({ stamp }) => stamp.days.slice(0, 2).every(Number.isFinite));
    if (!both) return 0;
    const choices = [0, 1].map((order) => `\`dateOrder: ${DATE_ORDERS[order]}\` for ${isoOf(both.stamp.days[order])}`);
    throw new InputError(
      `${this.table.place(both.line)}: the date ${quoted(both.cell)} is ambiguous, and no other row settles it; give ${choices.join(', or ')}`,
      { key: 'dateOrder' },
    );
  }
}
