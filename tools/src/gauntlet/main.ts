// Trains the default network in settings that are drawn from a seed, and holds it to the baselines and the optimum.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { progress, runTool, ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { accepts, commandOf, runLap, settingEntry, SHIPPED, type Entry } from './race.js';
import { BUDGETS, runSetting } from './run.js';
import { drawSettings } from './settings.js';
import { describeHeats, standingsOf, type Heat } from './standings.js';
import { describeOutcomes } from './table.js';
import { judge, type Outcome } from './verdict.js';

const USAGE = `npm run gauntlet -- [--seed N] [--only N,N]... [--full] [--against DIR [--shipped]] [--json] [--threads N] [--out DIR]

  --seed     Draws the settings. Default: 1.
  --only     The numbers of the settings to run. Default: all.
  --full     Takes ${BUDGETS.full.rule}. Without it: ${BUDGETS.short.rule}.
  --against  A built checkout of another version. Times both commands, with their defaults, on the settings that it accepts.
  --shipped  With --against: the quick start's MSE hedge and gmwb.yaml, in place of the settings.
  --json     Prints JSON in place of Markdown.
  --threads  Default: every core.
  --out      Holds each setting's pipeline and results, from which a run goes on. Default: out/gauntlet/<seed>-<budget>.
`;

function wholeNumber(flag: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new ToolError(`--${flag} takes a whole number from ${least} to ${most}, not "${text}"`, 2);
}

/** Runs each entry that the other command accepts with it and then with ours, so that both meet the same load. */
function race(entries: readonly Entry[], checkout: string, folder: string, threads?: number): Heat[] {
  const commands = { theirs: commandOf(resolve(checkout)), ours: commandOf(ROOT) };
  const accepted = entries.filter((entry) => accepts(commands.theirs, entry));
  if (accepted.length === 0) throw new ToolError(`${commands.theirs} accepts none of these pipelines; is it built?`);
  return accepted.map((entry) => {
    const [theirs, ours] = (['theirs', 'ours'] as const).map((side) =>
      runLap(commands[side], entry, join(folder, `${entry.name}-${side}`), threads),
    );
    progress(`${entry.name}: ${theirs.seconds.toFixed(1)} s, and ours ${ours.seconds.toFixed(1)} s`);
    return { name: entry.name, isShipped: SHIPPED.includes(entry), ours, theirs };
  });
}

await runTool('gauntlet', async () => {
  const { values } = parseArgs({
    options: {
      seed: { type: 'string', default: '1' },
      only: { type: 'string', multiple: true },
      full: { type: 'boolean' },
      against: { type: 'string' },
      shipped: { type: 'boolean' },
      json: { type: 'boolean' },
      threads: { type: 'string' },
      out: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return void process.stdout.write(USAGE);
  const seed = wholeNumber('seed', values.seed, 0, Number.MAX_SAFE_INTEGER);
  const threads = values.threads === undefined ? undefined : wholeNumber('threads', values.threads, 1, 256);
  const all = drawSettings(seed);
  const only = values.only?.flatMap((list) => list.split(',')).map((text) => wholeNumber('only', text, 1, all.length));
  const settings = all.filter(({ number }) => only?.includes(number) ?? true);
  if (values.shipped && values.against === undefined) throw new ToolError('--shipped needs --against', 2);
  if (values.against !== undefined) {
    const folder = resolve(values.out ?? join(ROOT, 'out', 'gauntlet', `${seed}-against`));
    const entries = values.shipped ? SHIPPED : settings.map((setting) => settingEntry(setting, folder));
    const heats = race(entries, values.against, folder, threads);
    const standings = standingsOf(heats);
    process.stdout.write(
      `${values.json ? JSON.stringify({ seed, heats, standings }, undefined, 2) : describeHeats(heats)}\n`,
    );
    if (!standings.every(({ holds }) => holds)) process.exitCode = 1;
    return;
  }
  const size = values.full ? 'full' : 'short';
  const { rule, steps } = BUDGETS[size];
  const folder = resolve(values.out ?? join(ROOT, 'out', 'gauntlet', `${seed}-${size}`));

  const outcomes: Outcome[] = [];
  for (const setting of settings) {
    const started = performance.now();
    const outcome = await runSetting(setting, steps, folder, threads);
    outcomes.push(outcome);
    const [name, seconds] = [Object.values(setting.description).join('; '), (performance.now() - started) / 1000];
    const result = outcome.score ? `z ${outcome.score.z.toFixed(1)}, kept ${outcome.score.kept}` : outcome.error;
    progress(`${setting.number}/${all.length} ${name}: ${result} (${seconds.toFixed(0)} s)`);
  }
  const conditions = judge(outcomes);
  const heading = `Seed ${seed}, ${settings.length} of ${all.length} settings. Budget: ${rule}.`;
  const text = values.json
    ? JSON.stringify({ seed, budget: rule, settings: outcomes, conditions }, undefined, 2)
    : `${heading}\n\n${describeOutcomes(outcomes, conditions)}`;
  process.stdout.write(`${text}\n`);
  if (!conditions.every(({ holds }) => holds)) process.exitCode = 1;
});
