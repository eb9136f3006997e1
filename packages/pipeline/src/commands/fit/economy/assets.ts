import { basename, extname } from 'node:path';
import { InputError, type InputFile } from '@longhedge/core';
import { listPriceSeries, readPrices, type PriceHistory, type PriceOptions, type PriceSeries } from '@longhedge/data';

export const MOST_ASSETS = 20;
/** The name of the rates among an economy's correlations, which no asset may take. */
export const RATES = 'rates';

/** A column that names a field, or has only a number, says nothing about the asset. */
const FIELD = /close|price|last|open|value|schluss|kurs|^\d+$/i;

export interface Choice {
  readonly columns: readonly (string | number)[];
  readonly symbols: readonly (string | number)[];
  /** Whether a file with several series gives them all, where none is named. */
  readonly takesAll: boolean;
}

export interface Asset {
  readonly name: string;
  readonly file: string;
  readonly history: PriceHistory;
}

/** One value serves every file, and one file takes every value. Otherwise each file has its own. */
function valuesFor<T>(values: readonly T[], file: number, files: number, what: string): readonly (T | undefined)[] {
  if (values.length <= 1) return [values[0]];
  if (files === 1) return values;
  if (values.length === files) return [values[file]];
  throw new InputError(
    `${values.length} ${what} do not match ${files} files; give one for all the files, or one for each in their order`,
  );
}

async function seriesOf(
  files: readonly InputFile[],
  index: number,
  choice: Choice,
  options: PriceOptions,
): Promise<PriceSeries[]> {
  const columns = valuesFor(choice.columns, index, files.length, 'columns');
  const symbols = valuesFor(choice.symbols, index, files.length, 'symbols');
  const named = symbols.flatMap((symbol) =>
    columns.map((column) => ({
      name:
        [symbol, columns.length > 1 || !FIELD.test(String(column)) ? column : undefined].filter(Boolean).join('-') ||
        undefined,
      options: { ...(column !== undefined && { column }), ...(symbol !== undefined && { symbol }) },
    })),
  );
  if (named.length > 1 || !choice.takesAll) return named;
  const found = await listPriceSeries(files[index], { ...options, ...named[0].options });
  return found.map((each) => ({ name: each.name ?? named[0].name, options: { ...named[0].options, ...each.options } }));
}

/** A plain word that no other asset has, and that keeps its place among the keys of a mapping. */
function nameFrom(text: string, taken: readonly string[]): string {
  const word = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}&]/gu, '')
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 40)
    .replace(/^-|-$/g, '');
  const stem = /^[a-z]/.test(word) ? word : `asset${word && '-'}${word}`;
  let name = stem;
  for (let count = 2; name === RATES || name in Object.prototype || taken.includes(name); count++)
    name = `${stem}-${count}`;
  return name;
}

/** Reads each series, and names it after its column or symbol, or after its file if that has only one. */
export async function readAssets(files: readonly InputFile[], choice: Choice, options: PriceOptions): Promise<Asset[]> {
  const assets: Asset[] = [];
  for (const [index, file] of files.entries()) {
    const series = await seriesOf(files, index, choice, options);
    if (assets.length + series.length > MOST_ASSETS) {
      throw new InputError(
        `${file.name} brings the price series to ${assets.length + series.length}, and at most ${MOST_ASSETS} are fitted; name the columns or symbols that you need`,
      );
    }
    for (const { name, options: own } of series) {
      const history = await readPrices(file, { ...options, ...own });
      const isNumber = name === String(own.column) && /^\d+$/.test(name);
      const text = isNumber ? history.column : (name ?? basename(file.name, extname(file.name)));
      assets.push({
        name: nameFrom(
          text,
          assets.map((asset) => asset.name),
        ),
        file: file.name,
        history,
      });
    }
  }
  return assets;
}
