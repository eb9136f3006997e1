import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EvaluateResult, Results, TrainResult } from '@longhedge/core';
import { stringify } from 'yaml';
import { lastLines, ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { stemOf, type Setting } from './settings.js';

const COMMAND = join('packages', 'pipeline', 'bin', 'longhedge.js');

/** A pipeline that both commands are to run as it stands. */
export interface Entry {
  readonly name: string;
  readonly file: string;
  readonly flags: readonly string[];
}

/** One command's run of it: the whole time, and the risk figure of each network by its run's id. */
export interface Lap {
  readonly seconds: number;
  readonly networks: Readonly<Record<string, { readonly risk: number; readonly updates: number }>>;
}

export function commandOf(checkout: string): string {
  const command = join(checkout, COMMAND);
  if (!existsSync(command)) throw new ToolError(`${checkout} is no checkout of longhedge: it has no ${COMMAND}`, 2);
  return command;
}

/** A setting with the default steps, and nothing that it can do without. */
export function settingEntry({ number, run, files, riskPremium }: Setting, folder: string): Entry {
  const measure = riskPremium ? {} : { riskPremium };
  const file = join(folder, `${stemOf(number)}.yaml`);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  writeFileSync(
    file,
    stringify({ ...run, steps: { train: measure, evaluate: measure } }, { aliasDuplicateObjects: false }),
  );
  return { name: String(number), file, flags: [] };
}

/** The quick start's MSE hedge, which has the default budget, and the whole of `gmwb.yaml`. */
export const SHIPPED: readonly Entry[] = [
  { name: 'quickstart', file: join(ROOT, 'pipelines', 'quickstart.yaml'), flags: ['--only', 'mse'] },
  { name: 'gmwb', file: join(ROOT, 'pipelines', 'gmwb.yaml'), flags: [] },
];

export const accepts = (command: string, { file }: Entry): boolean =>
  spawnSync(process.execPath, [command, 'validate', file]).status === 0;

/** The root of a mean square, so that each figure is in money. */
export function networksOf({ runs }: Pick<Results, 'runs'>): Lap['networks'] {
  const entries = runs.flatMap(({ id, steps, settings }) => {
    const { train, evaluate } = steps as unknown as { train: TrainResult; evaluate: EvaluateResult };
    const { type } = settings.loss as { type: string };
    const risk = type === 'mse' ? evaluate.rmse : type === 'semi-mse' ? evaluate.semiRmse : evaluate.penalty;
    return train.updates > 0 ? [[id, { risk, updates: train.updates }] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** Times the whole command, into a folder that it empties first. */
export function runLap(command: string, { file, flags }: Entry, out: string, threads?: number): Lap {
  rmSync(out, { recursive: true, force: true });
  const args = [command, 'run', file, '--out', out, ...flags, ...(threads ? ['--threads', String(threads)] : [])];
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new ToolError(`${command} could not run ${file}:\n${lastLines(stderr ?? '')}`);
  return { seconds, networks: networksOf(JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'))) };
}
