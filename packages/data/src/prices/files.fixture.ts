import { fileOf } from '../table/files.fixture.js';
import { readPrices } from './index.js';

export { fileOf, lines, workbook, zipOf } from '../table/files.fixture.js';

export const read = (content, options = {}) => readPrices(fileOf(content), options);

/** `count` weekdays from `first` on, as `YYYY-MM-DD`. */
export const weekdays = (first, count) =>
  Array.from({ length: count * 2 + 4 }, (_, i) => new Date(Date.parse(first) + i * 864e5))
    .filter((date) => date.getUTCDay() % 6 !== 0)
    .slice(0, count)
    .map((date) => date.toISOString().slice(0, 10));

/** Synthetic bars in whole cents. Each opens near the close before it. */
export const barsOf = (dates, level = 1000) =>
  dates.map((date, i) => {
    const at = (time) => Math.round(level * (100 + 3 * Math.sin(time * 1.7) + time / 9)) / 100;
    const [open, close] = [at(i - 0.97), at(i)];
    const [high, low] = [Math.ceil(Math.max(open, close) + 1), Math.floor(Math.min(open, close) - 1)];
    return { date, open, high, low, close, volume: 50_000 + ((i * 7919) % 13) * 31_000 };
  });
