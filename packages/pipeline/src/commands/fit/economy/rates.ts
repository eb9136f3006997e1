import { InputError, type CurveHistory, type Fit, type InputFile, type Plugin } from '@longhedge/core';
import { readCurve, readCurveHistory, type Curve, type CurveHistoryOptions, type CurveOptions } from '@longhedge/data';
import type { Catalogue } from '@longhedge/engine';
import { messageOf } from '../../../base/text.js';
import { assumedValues, checkedFit } from '../../../fit/check-fit.js';
import { RATES } from './assets.js';
import type { Level } from './line-up.js';

/** The tenors at which a printed curve is given, as far as the file goes. */
const PILLARS = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100];
/** The zero rate nearest to this tenor stands for the rates in correlations: it is what moves a long guarantee. */
const CORRELATED_TENOR = 10;

export interface RatesFit {
  readonly zeroRates: Readonly<Record<string, number>>;
  /** Absent when the file has a single curve. */
  readonly random?: {
    readonly block: { readonly type: string } & Fit['parameters'];
    readonly fit: Pick<Fit, 'standardErrors' | 'assumed'>;
    readonly level: Level;
    readonly tenor: number;
  };
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
}

/** The curve's zero rates at the usual tenors and at its last, to a hundredth of a basis point. */
function pillarsOf({ tenors, zeroRates }: Curve): Record<string, number> {
  const last = tenors[tenors.length - 1];
  const rateAt = (tenor: number): number => {
    const next = tenors.findIndex((each) => each >= tenor);
    const [start, growth] = next === 0 ? [0, 0] : [tenors[next - 1], tenors[next - 1] * zeroRates[next - 1]];
    const forward = (tenors[next] * zeroRates[next] - growth) / (tenors[next] - start);
    return (growth + forward * (tenor - start)) / tenor;
  };
  const pillars = [...PILLARS.filter((tenor) => tenor >= tenors[0] && tenor < last), last];
  return Object.fromEntries(pillars.map((tenor) => [Number(tenor.toFixed(4)), Number(rateAt(tenor).toFixed(6))]));
}

export function ratesToFit(catalogue: Catalogue, type: string | undefined): Plugin {
  const plugins = catalogue.list('rates').filter(({ fitCurves }) => typeof fitCurves === 'function');
  const plugin = plugins.find((each) => type === undefined || each.type === type);
  if (plugin) return plugin;
  throw new InputError(
    `no model of the rates ${type === undefined ? '' : `"${type}" `}offers a fit; those that do are ${plugins.map((each) => each.type).join(', ')}`,
  );
}

function correlatedLevel({ dates, tenors, zeroRates }: CurveHistory): { level: Level; tenor: number } {
  const counts = tenors.map((_, column) => zeroRates.filter((rates) => !Number.isNaN(rates[column])).length);
  const distance = (column: number): number => Math.abs(Math.log(tenors[column] / CORRELATED_TENOR));
  const least = 0.8 * Math.max(...counts);
  const [column] = [...tenors.keys()].filter((each) => counts[each] >= least).sort((a, b) => distance(a) - distance(b));
  return {
    tenor: tenors[column],
    level: { name: RATES, dates, values: zeroRates.map((rates) => rates[column]), isPrice: false },
  };
}

function constantRates(name: string, curve: Curve): RatesFit {
  const warning = `${name} has a single curve, so the rates are not random; a history of curves would give their model`;
  return { zeroRates: pillarsOf(curve), summary: [curve.summary], warnings: [...curve.warnings, warning] };
}

/** Today's curve, and the model of its moves where the file has a history. */
export async function fitRates(
  plugin: Plugin,
  file: InputFile,
  options: CurveOptions & CurveHistoryOptions,
): Promise<RatesFit> {
  let history: Awaited<ReturnType<typeof readCurveHistory>>;
  try {
    history = await readCurveHistory(file, options);
  } catch (error) {
    const curve = await readCurve(file, options);
    if (curve.date !== undefined) throw error;
    return constantRates(file.name, curve);
  }
  const curve = options.date === undefined ? history.latest : await readCurve(file, options);
  const { dates, tenors, zeroRates } = history;
  if (dates.length === 1) return constantRates(file.name, curve);
  let fit: Fit;
  try {
    fit = checkedFit(plugin, await plugin.fitCurves?.({ dates, tenors, zeroRates }));
  } catch (error) {
    const cause = InputError.is(error)
      ? error.message
      : `the fit of the rates ${plugin.type} failed: ${messageOf(error)}`;
    throw new InputError(`${file.name} (from ${dates[0]} to ${dates.at(-1)}): ${cause}`);
  }
  return {
    zeroRates: pillarsOf(curve),
    random: {
      block: { type: plugin.type, ...assumedValues(fit), ...fit.parameters },
      fit: { standardErrors: fit.standardErrors, assumed: fit.assumed },
      ...correlatedLevel(history),
    },
    summary: [history.summary, `The curve is that of ${curve.date}`],
    warnings: [
      ...new Set([...history.warnings, ...curve.warnings]),
      ...(fit.warnings ?? []).map((warning) => `${RATES}: ${warning}`),
    ],
  };
}
