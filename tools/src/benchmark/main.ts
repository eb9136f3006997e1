import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { progress, runTool } from '../shared/command.js';
import { inArena, type Arena } from './arena.js';
import { timeBooks } from './book.js';
import { BASE_CASE, CASES, SCALED_JOBS, type CaseName } from './cases.js';
import type { Client } from './client.js';
import { timeStartUp } from './command-line.js';
import { install } from './contenders.js';
import { timeEconomy } from './economy.js';
import { timeEvaluation } from './evaluation.js';
import { prepareField } from './field.js';
import { timeGreeks } from './greeks.js';
import { claimTwoCores } from './machine.js';
import { MEASUREMENTS_FILE, type Measurements } from './measurements.js';
import { measureMemory } from './memory.js';
import { parseOptions, USAGE, type Options } from './options.js';
import { QUALITY_CASES } from './quality-cases.js';
import { timeQuality } from './quality.js';
import { renderReport } from './report.js';
import { timeUpdates } from './update.js';
import { timeValue } from './value.js';

/** The parts that were asked for and that run on this case. */
function partsOf(name: CaseName, { parts, cases }: Options): Options['parts'] {
  const onBaseCase = name === BASE_CASE ? ['evaluation'] : [];
  return parts.filter((part) => (part === 'update' ? cases.includes(name) : onBaseCase.includes(part)));
}

/** The parts of a case share its processes, so that each contender compiles once. */
async function measureCase(arena: Arena, name: CaseName, options: Options, into: Measurements): Promise<void> {
  progress(name);
  const parts = partsOf(name, options);
  const field = await prepareField(arena, CASES[name], options.rivals);
  if (parts.includes('update')) {
    const scaled = new Map<string, Client>();
    for (const [what, job] of name === BASE_CASE ? Object.entries(SCALED_JOBS) : []) {
      scaled.set(what, (await prepareField(arena, job, [])).native);
    }
    into.update[name] = await timeUpdates(field, scaled, options.rounds);
  }
  if (parts.includes('evaluation')) into.evaluation = await timeEvaluation(field, options.rounds);
}

await runTool('benchmark', async () => {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) return console.log(USAGE);

  const machine = claimTwoCores();
  const cases = (Object.keys(CASES) as CaseName[]).filter((name) => partsOf(name, options).length > 0);
  const races = Object.entries(QUALITY_CASES).filter(
    ([name]) => options.parts.includes('quality') && options.cases.some((chosen) => chosen === name),
  );
  const needed = [...(cases.length > 0 ? options.rivals : []), ...(races.length > 0 ? (['jax'] as const) : [])];
  const packages = [...new Set(needed.flatMap(install))];
  const measurements: Measurements = { version: 1, date: new Date().toISOString(), machine, packages, update: {} };
  try {
    if (options.parts.includes('start-up')) measurements.startUp = timeStartUp(options.rounds);
    if (options.parts.includes('book')) measurements.books = await inArena((arena) => timeBooks(arena, options.rounds));
    if (options.parts.includes('economy'))
      measurements.economy = await inArena((arena) => timeEconomy(arena, options.rounds));
    if (options.parts.includes('value'))
      measurements.value = await inArena((arena) => timeValue(arena, options.rounds));
    if (options.parts.includes('greeks'))
      measurements.greeks = await inArena((arena) => timeGreeks(arena, options.rounds));
    for (const name of cases) await inArena((arena) => measureCase(arena, name, options, measurements));
    if (options.parts.includes('memory')) measurements.memory = await inArena(measureMemory);
    for (const [name, each] of races) {
      progress(`time to quality: ${name}`);
      const result = await inArena((arena) => timeQuality(arena, each, options.rounds));
      measurements.quality = { ...measurements.quality, [name]: result };
    }
  } finally {
    // A late failure keeps the samples that came before it.
    mkdirSync(dirname(MEASUREMENTS_FILE), { recursive: true });
    writeFileSync(MEASUREMENTS_FILE, `${JSON.stringify(measurements, null, 2)}\n`);
  }
  console.log(renderReport(measurements));
  progress(`Wrote ${MEASUREMENTS_FILE} after ${Math.round(process.uptime())} s`);
});
