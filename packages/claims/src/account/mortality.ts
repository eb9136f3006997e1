import { InputError, type KeyPath, type LoadContext, type ParametersOf } from '@longhedge/core';
import { MORTALITY_TABLE_PROPERTIES, readImprovement, readMortality } from '@longhedge/data';
import type { ImprovementScale, MortalityTable } from '@longhedge/data';
import { ADJUSTMENT_PROPERTIES, factorsOf, scaleFileOf } from './improvement.js';

const LAW_PROPERTIES = {
  constant: {
    type: 'number',
    description: 'A in the yearly force of mortality A + B × c^age. Default: 0.00022.',
    minimum: 0,
    maximum: 1,
  },
  scale: {
    type: 'number',
    description: 'B in the same law, a yearly force. Default: 0.0000027.',
    minimum: 0,
    maximum: 1,
  },
  growth: {
    type: 'number',
    description: 'c in the same law, the factor for each year of age. Default: 1.124.',
    exclusiveMinimum: 1,
    maximum: 2,
  },
} as const;

export const MORTALITY = {
  type: 'object',
  description: 'Deaths, which are diversified: by a law, or by the table in a `file`. None when left out.',
  properties: {
    type: {
      type: 'string',
      enum: ['gompertz-makeham', 'table'],
      description: 'A law or a table. It may be left out beside a `file`.',
    },
    ...LAW_PROPERTIES,
    file: {
      type: 'string',
      minLength: 1,
      description: "A table of yearly death rates: the Society of Actuaries' XTbML or CSV, or a row for each age.",
    },
    ...MORTALITY_TABLE_PROPERTIES,
    ...ADJUSTMENT_PROPERTIES,
  },
  additionalProperties: false,
} as const;

export type MortalityTerms = ParametersOf<typeof MORTALITY>;

export type Rates = Pick<MortalityTable, 'firstAge' | 'rates' | 'select'> & { readonly file: string };

export type Law = Readonly<Record<keyof typeof LAW_PROPERTIES, number>>;

/** `factors` multiply a table's rates or a law's force; see `factorOf`. */
export type Mortality = (Rates | Law) & { readonly factors?: Float64Array };

/** What the files of a `mortality` block hold. */
export interface MortalityFiles {
  readonly table?: Rates;
  readonly improvement?: ImprovementScale;
}

function checkTerms(terms: MortalityTerms, key: KeyPath): void {
  const isLaw = terms.type === 'gompertz-makeham';
  if (!isLaw && terms.file === undefined) {
    throw new InputError('give the file of a table, or type: gompertz-makeham', { key });
  }
  const stray = Object.keys(terms).find(
    (name) => name !== 'type' && !(name in ADJUSTMENT_PROPERTIES) && name in LAW_PROPERTIES !== isLaw,
  );
  if (stray) {
    const message = isLaw
      ? 'belongs to a table, and this is a law; to replace the law, write type: table beside the file'
      : 'belongs to a law, and this is a table; to replace the table, write type: gompertz-makeham';
    throw new InputError(`${stray} ${message}`, { key: [...key, stray] });
  }
}

/** Reads a file, tells the user how, and places its errors under `key`. `fallback` is the key of those without one. */
async function told<Read extends Pick<MortalityTable, 'summary' | 'warnings'>>(
  read: () => Promise<Read>,
  context: LoadContext,
  key: KeyPath,
  fallback: KeyPath,
): Promise<Read> {
  try {
    const result = await read();
    context.note(result.summary);
    result.warnings.forEach((warning) => context.warn(warning));
    return result;
  } catch (error) {
    if (!InputError.is(error)) throw error;
    throw new InputError(error.message, { key: [...key, ...(error.key.length > 0 ? error.key : fallback)] });
  }
}

/** `key` is the way to `terms` from the claim. */
export async function loadMortality(
  terms: MortalityTerms,
  context: LoadContext,
  key: KeyPath,
): Promise<MortalityFiles> {
  checkTerms(terms, key);
  const [{ file }, scale] = [terms, scaleFileOf(terms, key)];
  const table =
    file === undefined
      ? undefined
      : { file, ...(await told(async () => readMortality(await context.read(file), terms), context, key, ['file'])) };
  const improvement =
    scale &&
    (await told(
      async () => readImprovement(await context.read(scale.file), scale),
      context,
      [...key, 'improvement'],
      [],
    ));
  return { table, improvement };
}

/** `year` is today's, where the claim tells it. */
export function mortalityOf(
  terms: MortalityTerms,
  { table, improvement }: MortalityFiles = {},
  key: KeyPath,
  year?: number,
): Mortality {
  checkTerms(terms, key);
  const { file, constant = 0.00022, scale = 2.7e-6, growth = 1.124 } = terms;
  if (file !== undefined && !table) throw new Error(`the mortality table ${file} has not been loaded`);
  return { ...(table ?? { constant, scale, growth }), factors: factorsOf(terms, improvement, key, year) };
}
