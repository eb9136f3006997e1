import { InputError } from '@longhedge/core';
import { listPriceSeries } from '../prices/list-series.js';
import { readPrices } from '../prices/read-prices.js';
import type { PriceOptions } from '../prices/index.js';
import { quoted, setting } from '../table/table.js';
import type { AssetPriceOptions, ReadSeries } from './index.js';

/** The column or the symbol with the asset's name. */
async function byName({ name, file, ...options }: AssetPriceOptions): Promise<PriceOptions> {
  const series = await listPriceSeries(file, options);
  const found = series.find((each) => each.name?.toLowerCase() === name.toLowerCase());
  return found?.options ?? (series[0].options.symbol === undefined ? { column: name } : { symbol: name });
}

export async function readAssetPrices(assets: readonly AssetPriceOptions[]): Promise<ReadSeries[]> {
  const read: ReadSeries[] = [];
  const owners = new Map<string, string>();
  for (const asset of assets) {
    const { name, file, ...given } = asset;
    const shares = assets.some(
      (other) => other !== asset && other.file.name === file.name && other.sheet === given.sheet,
    );
    const isChosen = given.column !== undefined || given.symbol !== undefined;
    const options = { ...given, ...(shares && !isChosen && (await byName(asset))) };
    const { column, dates, prices, lines, summary, warnings } = await readPrices(file, options);
    const source = JSON.stringify([file.name, options.sheet, options.symbol, column, prices[0], prices.at(-1)]);
    const owner = owners.get(source);
    if (owner !== undefined) {
      const advice = `choose another with ${setting(options, 'column')}`;
      throw new InputError(`${file.name}: ${owner} and ${name} would both take ${quoted(column)}; ${advice}`);
    }
    owners.set(source, name);
    read.push({ file: file.name, column, dates, values: prices, lines, summary, warnings });
  }
  return read;
}
