import { canonicalJson, type PlacedRun, type RunResult } from '@longhedge/core';
import { axesOf, groupBy, inline, isRecord } from '@longhedge/core/presentation';
import { type Content, markup, type Section, table } from '../page/html.js';
import { type Leaf, leaves } from '../results/plain.js';

/** A setting with its canonical JSON, which is equal where two runs agree on it. */
interface Setting extends Leaf {
  readonly key: string;
}

function settingsOf({ settings, engine, backend }: RunResult): Setting[] {
  return leaves({ ...settings, engine, backend }).map((leaf) => ({ ...leaf, key: canonicalJson(leaf) }));
}

/** The settings that every one of `lists` has. */
function common(lists: readonly (readonly Setting[])[]): Setting[] {
  const keys = lists.map((list) => new Set(list.map(({ key }) => key)));
  return (lists.at(0) ?? []).filter(({ key }) => keys.every((set) => set.has(key)));
}

function without(settings: readonly Setting[], shown: readonly Setting[]): Setting[] {
  const keys = new Set(shown.map(({ key }) => key));
  return settings.filter(({ key }) => !keys.has(key));
}

/** A line for each block, such as `market` or `steps.train`. */
function describe(settings: readonly Setting[]): Content {
  if (settings.length === 0) return 'Nothing further';
  const blockOf = ({ path }: Setting): string => path.slice(0, -1).join('.');
  const lines = groupBy(settings, blockOf).map((block) => {
    const pairs = block.map(({ path, value }) => {
      const listsBlocks = Array.isArray(value) && value.length > 1 && value.every(isRecord);
      const text = listsBlocks ? value.map((item) => markup`<div>${inline(item)}</div>`) : inline(value);
      return markup`<li><i>${path.at(-1)}:</i> ${text}</li>`;
    });
    return markup`<dt>${blockOf(block[0]) || 'general'}</dt><dd><ul>${pairs}</ul></dd>`;
  });
  return markup`<dl class="settings">${lines}</dl>`;
}

/**
 * Each setting is shown once, at the widest place where it holds: for all runs, for all runs of one variant, or for a
 * single run. A run's settings are the union of the three.
 */
export function settingsSection(entries: readonly PlacedRun[]): Section | undefined {
  if (entries.length === 0) return undefined;
  const all = entries.map(({ run }) => settingsOf(run));
  const shared = common(all);
  const own = all.map((settings) => without(settings, shared));
  const axes = axesOf(entries.map(({ run }) => run)).filter(({ variants }) => variants.length > 1);
  const byVariant = axes.map(({ name, variants }) => {
    const rows = variants.map((variant) => {
      const members = entries.flatMap(({ run }, index) => (run.labels[name] === variant ? [index] : []));
      const settings = common(members.map((index) => own[index]));
      for (const index of members) own[index] = without(own[index], settings);
      return [variant, describe(settings)];
    });
    return { title: name, rows };
  });
  const byRun = entries.flatMap(({ fullName }, index) =>
    own[index].length > 0 ? [[fullName, describe(own[index])]] : [],
  );
  const differences = table('words', ['Variant', 'Settings'], [...byVariant, { title: 'Single runs', rows: byRun }]);
  return {
    title: 'Settings',
    body: [
      markup`<p>The pipeline as it ran, with every default filled in. Rates and volatilities are yearly decimals.</p>`,
      entries.length > 1 && markup`<h3>Shared by all runs</h3>`,
      describe(shared),
      all.some((settings) => settings.length > shared.length) &&
        markup`<h3>Where runs differ</h3>
        <p>A run has the shared settings and those of each of its variants.</p>${differences}`,
    ],
  };
}
