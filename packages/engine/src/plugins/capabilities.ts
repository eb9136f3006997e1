import { InputError, type Capability, type Market, type Plugin } from '@longhedge/core';

/** For each capability: whether a market has it, and its name in a message. */
const CAPABILITIES: Readonly<Record<Capability, readonly [(market: Market) => boolean, string]>> = {
  'random-rates': [({ curve }) => curve !== undefined, 'random interest rates'],
  dividends: [({ dividendYields = [] }) => dividendYields.some((each) => each !== 0), 'dividends'],
  'several-assets': [({ assetNames = [] }) => assetNames.length > 1, 'several assets'],
};

/** Throws an `InputError` when the market has something that the plug-in does not say that it handles. */
export function demandSupport({ kind, type, supports = [], refusals }: Plugin, market: Market): void {
  for (const [capability, [has, name]] of Object.entries(CAPABILITIES)) {
    if (!has(market) || supports.includes(capability as Capability)) continue;
    // A claim or an instrument that knows of one asset is rightly on the first.
    if (capability === 'several-assets' && (kind === 'claim' || kind === 'instrument')) continue;
    const reason = refusals?.[capability as Capability];
    const hint = `would ignore that: it does not list ${capability} under its \`supports\``;
    const cause = reason ? `cannot work there: ${reason}` : hint;
    throw new InputError(`the market has ${name}, and the ${kind} ${type} ${cause}`, { key: 'type' });
  }
}
