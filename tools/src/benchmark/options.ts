import { parseArgs } from 'node:util';
import { ToolError } from '../shared/command.js';
import { BASE_CASE, CASES, type CaseName } from './cases.js';
import { CONTENDERS, type ContenderName } from './contenders.js';
import { QUALITY_CASES, type QualityCaseName } from './quality-cases.js';

const PARTS = ['update', 'evaluation', 'quality', 'memory', 'start-up', 'book', 'economy', 'value', 'greeks'] as const;
const CASE_NAMES = Object.keys(CASES) as CaseName[];
const QUALITY_NAMES = Object.keys(QUALITY_CASES) as QualityCaseName[];
const ROUNDS = 7;

export const USAGE = `Usage: node tools/dist/benchmark/main.js [--only A,B] [--cases A,B] [--parts A,B] [--rounds N]

Times longhedge beside its peers on two cores, prints Markdown, and writes every sample to out/benchmark.json.
The peers that are selected install into .cache. Each list defaults to all of its choices.

  --only    ${CONTENDERS.join(', ')}; native always runs
  --cases   ${CASE_NAMES.join(', ')}; for the update part, as evaluation uses ${BASE_CASE}
            ${QUALITY_NAMES.join(', ')}; for the quality part, which always runs JAX
  --parts   ${PARTS.join(', ')}
  --rounds  samples of each time (default ${ROUNDS})`;

export interface Options {
  readonly help: boolean;
  /** The contenders besides `native`. */
  readonly rivals: readonly ContenderName[];
  readonly cases: readonly (CaseName | QualityCaseName)[];
  readonly parts: readonly (typeof PARTS)[number][];
  readonly rounds: number;
}

function choose<Name extends string>(option: string, list: string | undefined, known: readonly Name[]): Name[] {
  const chosen = list?.split(',').map((name) => name.trim()) ?? known;
  const stranger = chosen.find((name) => !known.some((each) => each === name));
  if (stranger !== undefined)
    throw new ToolError(`--${option} has no "${stranger}"; choose from ${known.join(', ')}`, 2);
  return known.filter((name) => chosen.includes(name));
}

export function parseOptions(args: string[]): Options {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    args,
    options: { only: text, cases: text, parts: text, rounds: text, help: { type: 'boolean', short: 'h' } },
  });
  const rounds = Number(values.rounds ?? ROUNDS);
  if (!Number.isInteger(rounds) || rounds < 1 || rounds > 1000) {
    throw new ToolError(`--rounds must be a whole number from 1 to 1000, not "${values.rounds}"`, 2);
  }
  return {
    help: values.help ?? false,
    rivals: choose('only', values.only, CONTENDERS).filter((name) => name !== 'native'),
    cases: choose('cases', values.cases, [...CASE_NAMES, ...QUALITY_NAMES]),
    parts: choose('parts', values.parts, PARTS),
    rounds,
  };
}
