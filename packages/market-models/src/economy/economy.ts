import { defineMarket, InputError, type Block, type DateRange, type Market } from '@longhedge/core';
import type { EconomyAsset } from './asset.js';
import { CORRELATIONS, factorOf, matrixOf, type Correlations } from './correlations.js';
import { CURVE, curveOf, type CurveTerms } from './curve.js';
import { DAY_PROPERTIES, loadDay, takesSpot } from './day.js';
import { economyMarket } from './market.js';

const MOST_ASSETS = 50;
/** An asset's model is given the zero rate of this tenor, less its yield. Only a premium for risk can depend on it. */
const MODEL_RATE_TENOR = 10;

const DIVIDEND_YIELD = {
  type: 'number',
  description: 'The dividends of a year as a share of the price, paid continuously: 0.02 is 2%.',
  minimum: -1,
  maximum: 1,
  default: 0,
  usual: [-0.02, 0.15],
} as const;

function checkModel(name: string, type: string, model: Market, isCorrelated: boolean): void {
  const refuse = (cause: string): never => {
    throw new InputError(`${type} ${cause}`, { key: ['assets', name, 'type'] });
  };
  if ((model.assets ?? 1) > 1 || model.assetNames || model.curve) {
    refuse('has several assets or rates of its own, and an asset of an economy is one price');
  }
  if (isCorrelated && (!model.drive || (model.pricing && !model.pricing.drive))) {
    refuse(
      `cannot take a correlation, since it offers no Brownian shock to share; leave ${name} out of the correlations`,
    );
  }
}

/** The asset's model at the price that a file gives. */
function atSpot(name: string, block: Block, spot: number, create: (block: Block) => Market): Market {
  const parameters = Object.entries(block).filter(([key]) => key !== 'dividendYield');
  const model = create({ ...Object.fromEntries(parameters), type: block.type, spot });
  if (model.spot === spot) return model;
  throw new InputError(`${block.type} takes no spot, so \`prices\` cannot set it`, { key: ['assets', name, 'type'] });
}

/** Under the real-world measure each asset follows its own model. Under the pricing measure it grows at the short rate less its yield. */
export const economy = defineMarket({
  type: 'economy',
  description: 'A yield curve, rates that may move, and named assets with dividends and correlations.',
  schema: {
    properties: {
      curve: CURVE,
      rates: {
        description:
          'The model by which rates move, such as hull-white. Left out, they follow the forwards of the curve.',
        type: 'object',
        block: { kind: 'rates' },
      },
      assets: {
        description:
          'Markets by name, each without its rate and with a dividendYield. Claims and instruments default to the first.',
        type: 'object',
        minProperties: 1,
        maxProperties: MOST_ASSETS,
        block: { kind: 'market', each: true, supplied: ['rate'], extra: { dividendYield: DIVIDEND_YIELD } },
      },
      correlations: CORRELATIONS,
      ...DAY_PROPERTIES,
    },
    required: ['curve', 'assets'],
  },
  load: (parameters, context) => loadDay(parameters as Parameters<typeof loadDay>[0], context),
  create(parameters, { data, createMarket, createRates }) {
    const blocks = Object.entries(parameters.assets as Readonly<Record<string, Block>>);
    for (const [name] of blocks) {
      // An object puts keys that are whole numbers before all others, which would change which asset is the first.
      if (name !== 'rates' && !/^\d+$/.test(name)) continue;
      const cause = name === 'rates' ? 'correlations use this name for the interest rates' : 'a name needs a letter';
      throw new InputError(`${cause}; rename the asset`, { key: ['assets', name] });
    }
    const curve = curveOf(parameters.curve as CurveTerms, data?.pillars);
    if (parameters.rates && !createRates) throw new Error('its caller gave it no createRates');
    const rates = parameters.rates && createRates?.(parameters.rates as Block, curve);
    const sources = [...(rates ? ['rates' as const] : []), ...blocks.keys()];
    const names = sources.map((source) => (source === 'rates' ? source : blocks[source][0]));
    const matrix = matrixOf(names, parameters.correlations as Correlations | undefined);
    const rows = [...sources.keys()].filter(
      (i) => sources[i] === 'rates' || matrix[i].some((value, j) => j !== i && value !== 0),
    );
    const driven = rows.map((i) => sources[i]);
    const factor = factorOf(
      rows.map((i) => names[i]),
      rows.map((i) => rows.map((j) => matrix[i][j])),
    );

    const rate = curve.flatRate ?? -Math.log(curve.discount(MODEL_RATE_TENOR)) / MODEL_RATE_TENOR;
    const assets = blocks.map(([name, block], index): EconomyAsset => {
      const dividendYield = (block.dividendYield as number | undefined) ?? 0;
      // A model that knows of dividends itself must not take them off a second time.
      const supplied = { rate: rate - dividendYield, dividendYield: 0 };
      const own = createMarket(block, supplied);
      const spot = parameters.prices !== undefined && takesSpot(block) ? data?.spots?.[name] : undefined;
      const model = spot === undefined ? own : atSpot(name, block, spot, (moved) => createMarket(moved, supplied));
      checkModel(name, block.type, model, driven.includes(index));
      const shared = (state: string): string =>
        blocks.length > 1 || rates?.states.includes(state) ? `${name}.${state}` : state;
      const states = (model.states ?? []).map((state) => [state, shared(state)] as const);
      return { name, index, model, dividendYield, states, rateCorrelation: rates ? matrix[0][index + 1] : 0 };
    });
    const fittedOn = (blocks[0][1].fittedOn as DateRange | undefined) ?? assets[0].model.fittedOn;
    return {
      ...economyMarket({ curve, rates, assets, driven, factor }),
      fittedOn,
      date: data?.date ?? parameters.date,
    };
  },
});
