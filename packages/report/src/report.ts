import type { Plugin, Results } from '@longhedge/core';
import { arrange, axesOf, counted, SEPARATOR } from '@longhedge/core/presentation';
import { Html, markup } from './page/html.js';
import { STYLE } from './page/style.js';
import { checkResults } from './results/check.js';
import { presentResults } from './results/present.js';
import { answerSection } from './sections/answer.js';
import { problemsSection } from './sections/problems.js';
import { provenanceLine, provenanceSection } from './sections/provenance.js';
import { settingsSection } from './sections/settings.js';
import { stepSections } from './sections/steps.js';

/** Allows the inline style sheet and the empty icon: no script runs and nothing is fetched. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

function summary({ runs }: Results): string {
  const failed = runs.filter(({ status }) => status === 'failed').length;
  const matrix = axesOf(runs).map(({ name, variants }) => `${name} (${variants.length})`);
  const parts = [counted(runs.length, 'run') + (failed > 0 ? `, ${failed} failed` : ''), matrix.join(' × ')];
  return [...parts, ...provenanceLine(runs)].filter(Boolean).join(SEPARATOR);
}

/**
 * The text of `report.html`: one page that has no script and makes no request. Rejects with an `InputError` when
 * `results` are of a newer version, or are not results. `steps` are the plug-ins of outside steps, which then present
 * their own results.
 */
export async function renderReport(
  results: Results,
  options: { readonly steps?: readonly Plugin<'step'>[] } = {},
): Promise<string> {
  checkResults(results);
  const runs = arrange(results.runs);
  const presented = await presentResults(results, options.steps);
  const sections = [
    answerSection(presented),
    problemsSection(runs),
    ...(await stepSections(presented)),
    settingsSection(runs),
    provenanceSection(runs),
  ].filter((section) => section !== undefined);
  const slugs = sections.map(({ title }) => title.toLowerCase().replace(/\s/g, '-'));
  const anchors = slugs.map((slug, index) => (slugs.indexOf(slug) < index ? `${slug}-${index}` : slug));
  return markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${new Html(POLICY)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>${results.name}${SEPARATOR}longhedge report</title>
    <style>${new Html(STYLE)}</style></head>
    <body><header><div class="kicker">longhedge report</div><h1>${results.name}</h1><p>${summary(results)}</p>
    <nav>${sections.map(({ title }, i) => markup`<a href="#${anchors[i]}">${title}</a>`)}</nav></header>
    <main>${sections.map(({ title, body }, i) => markup`<section id="${anchors[i]}"><h2>${title}</h2>${body}</section>\n`)}</main>
    </body></html>\n`.source;
}
