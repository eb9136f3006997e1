import { findAsset, InputError } from '@longhedge/core';
import type { BacktestRequest, DatedSeries, KeyPath, LoadContext, Market } from '@longhedge/core';
import { readAssetPrices, readCurveHistory, readDividends, readVolatilities, type ReadSeries } from '@longhedge/data';
import type { AssetParameters, BacktestParameters } from './schema.js';

interface AssetHistory {
  /** Absent when the step has no `assets`, and so reads the market's only one. */
  readonly name?: string;
  readonly prices: DatedSeries;
  readonly dividends?: DatedSeries;
  readonly volatility?: DatedSeries;
}

/** What the step's files hold. */
export interface Histories {
  readonly assets: readonly AssetHistory[];
  readonly curves?: BacktestRequest['curves'];
}

/** Keys a mistake from the block at `key`. */
async function within<T>(key: KeyPath, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw InputError.is(error) ? new InputError(error.message, { key: [...key, ...error.key] }) : error;
  }
}

function assetsOf(parameters: BacktestParameters): [name: string | undefined, AssetParameters & { file: string }][] {
  const { assets, file, sheet, dateColumn, dateOrder, decimal, returns } = parameters;
  if (!assets) return [[undefined, parameters]];
  const stray = (['column', 'symbol', 'dividends', 'volatility'] as const).find((key) => parameters[key] !== undefined);
  if (stray) throw new InputError('belongs to one asset; move it under its name in `assets`', { key: stray });
  return Object.entries(assets as Readonly<Record<string, AssetParameters>>).map(([name, own]) => [
    name,
    own.file === undefined
      ? { sheet, dateColumn, dateOrder, decimal, returns, ...own, file }
      : { ...own, file: own.file },
  ]);
}

export async function loadHistories(parameters: BacktestParameters, context: LoadContext): Promise<Histories> {
  const { from, to, curves } = parameters;
  const told = <Read extends Pick<ReadSeries, 'summary' | 'warnings'>>({
    summary,
    warnings,
    ...rest
  }: Read): Omit<Read, 'summary' | 'warnings'> => {
    context.note(summary);
    warnings.forEach((warning) => context.warn(warning));
    return rest;
  };
  const blocks = assetsOf(parameters);
  const requests = [];
  for (const [name = '', block] of blocks)
    requests.push({ ...block, from, to, name, file: await context.read(block.file) });
  const allPrices = (await readAssetPrices(requests)).map(told);
  const assets: AssetHistory[] = [];
  for (const [index, [name, { dividends, volatility }]] of blocks.entries()) {
    const [prices, key] = [allPrices[index], name === undefined ? [] : ['assets', name]];
    assets.push({
      name,
      prices,
      dividends:
        dividends &&
        told(
          await within([...key, 'dividends'], async () =>
            readDividends(await context.read(dividends.file), prices, dividends),
          ),
        ),
      volatility:
        volatility &&
        told(
          await within([...key, 'volatility'], async () =>
            readVolatilities(await context.read(volatility.file), volatility),
          ),
        ),
    });
  }
  if (!curves) return { assets };
  const { dates, tenors, zeroRates } = told(
    await within(['curves'], async () => readCurveHistory(await context.read(curves.file), { ...curves, to })),
  );
  return { assets, curves: { file: curves.file, dates, tenors, zeroRates } };
}

/** The histories in the order of the market's assets. Throws an `InputError` when the names differ. */
export function inMarketOrder({ assets }: Histories, market: Market): readonly AssetHistory[] {
  const names = market.assetNames ?? [];
  if (assets[0].name === undefined) {
    if (names.length < 2) return assets;
    const example = `assets: { ${names.map((name) => `${name}: {}`).join(', ')} }`;
    throw new InputError(`the market has several assets, and a price history gives one; add \`${example}\``);
  }
  for (const { name } of assets) findAsset(market, name, ['assets', name as string]);
  return names.map((name) => {
    const found = assets.find((each) => each.name === name);
    if (found) return found;
    throw new InputError(`lacks the market's asset ${name}`, { key: 'assets' });
  });
}
