import { InputError, type Block, type LoadContext } from '@longhedge/core';
import { NAMED_PRICE_PROPERTIES, readNamedPrices, valueOfDay, type NamedPriceOptions } from '@longhedge/data';
import { DIFFUSION_PROPERTIES } from '../shared/parameters.js';
import { loadCurve, type CurveTerms, type Pillars } from './curve.js';

export const DAY_PROPERTIES = {
  date: {
    description:
      'The day that the economy describes, as YYYY-MM-DD. It picks the rows of `prices` and of a curve file, and books and holdings must be of it. Default: the last day of `prices`.',
    type: 'string',
  },
  prices: {
    description: "A file of dated prices, with a column or a symbol for each asset. It gives the assets' spots.",
    type: ['string', 'object'],
    minLength: 1,
    properties: {
      file: { description: 'CSV, TSV or xlsx.', type: 'string', minLength: 1 },
      ...NAMED_PRICE_PROPERTIES,
    },
    required: ['file'],
  },
} as const;

interface DayTerms {
  readonly date?: string;
  readonly prices?: string | (NamedPriceOptions & { readonly file: string });
  readonly curve: CurveTerms;
  readonly assets: Readonly<Record<string, Block>>;
}

/** What an economy's files say of its day. */
export interface Day {
  readonly date?: string;
  readonly pillars?: Pillars;
  readonly spots?: Readonly<Record<string, number>>;
}

/** The bond market's longest closure while shares trade, with a weekend. */
const MOST_DAYS_OLDER = 4;

/** An asset that gives a spot of its own keeps it, so that a stress can move it. */
export const takesSpot = ({ spot }: Block): boolean => spot === undefined || spot === DIFFUSION_PROPERTIES.spot.default;

async function loadSpots({ date: given, prices, assets }: DayTerms, context: LoadContext): Promise<Day> {
  if (prices === undefined) return { date: given };
  const { file, ...options } = typeof prices === 'string' ? { file: prices } : prices;
  const names = Object.keys(assets).filter((name) => takesSpot(assets[name]));
  const kept = Object.keys(assets).filter((name) => !names.includes(name));
  if (kept.length > 0) context.warn(`the spot of ${kept.join(', ')} is the one that is given, and not that of ${file}`);
  try {
    const columns = Object.entries(options.columns ?? {}).filter(([name]) => !kept.includes(name));
    const all = await readNamedPrices(await context.read(file), names, {
      ...options,
      columns: Object.fromEntries(columns),
    });
    const lastDays = all.map(({ dates }) => dates[dates.length - 1]);
    const date = given ?? lastDays.sort().at(-1);
    const spots = all.map((series, i): [string, number] => [names[i], valueOfDay(series, date as string)]);
    new Set(all.flatMap(({ warnings }) => warnings)).forEach((warning) => context.warn(warning));
    const read = spots.map(([name, spot], i) => `${name} ${spot} from "${all[i].column}"`);
    if (read.length > 0) context.note(`${file}: on ${date}, ${read.join(', ')}`);
    return { date, spots: Object.fromEntries(spots) };
  } catch (error) {
    if (!InputError.is(error)) throw error;
    throw new InputError(error.message, { key: ['prices', ...(typeof prices === 'string' ? [] : error.key)] });
  }
}

/** Undefined for an economy without a date or a file. */
export async function loadDay(terms: DayTerms, context: LoadContext): Promise<Day | undefined> {
  const { date: given, curve } = terms;
  if (given !== undefined && !(/^\d{4}-\d\d-\d\d$/.test(given) && new Date(given).toJSON()?.startsWith(given))) {
    throw new InputError(`"${given}" is no date in the form YYYY-MM-DD`, { key: 'date' });
  }
  const { date, spots } = await loadSpots(terms, context);
  const own = typeof curve === 'number' ? undefined : curve.date;
  const age = (Date.parse(date ?? '') - Date.parse(own ?? '')) / 864e5;
  if (age < 0 || age > MOST_DAYS_OLDER) {
    const cause = `the economy is of ${date}, and its curve may be of that day or up to ${MOST_DAYS_OLDER} days older`;
    throw new InputError(`${cause}; leave this date out`, { key: ['curve', 'date'] });
  }
  const pillars = await loadCurve(curve, context, date);
  return (date ?? pillars) ? { date, pillars, spots } : undefined;
}
