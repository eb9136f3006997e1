import { InputError, type KeyPath, type LoadContext, type ParametersOf } from '@longhedge/core';
import { MORTALITY_TABLE_PROPERTIES, readMortality, type MortalityTable } from '@longhedge/data';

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
  },
  additionalProperties: false,
} as const;

export type MortalityTerms = ParametersOf<typeof MORTALITY>;

export type Rates = Pick<MortalityTable, 'firstAge' | 'rates' | 'select'> & { readonly file: string };

export type Mortality = Rates | { readonly constant: number; readonly scale: number; readonly growth: number };

function checkTerms(terms: MortalityTerms, key: KeyPath): void {
  const isLaw = terms.type === 'gompertz-makeham';
  if (!isLaw && terms.file === undefined) {
    throw new InputError('give the file of a table, or type: gompertz-makeham', { key });
  }
  const stray = Object.keys(terms).find((name) => name !== 'type' && name in LAW_PROPERTIES !== isLaw);
  if (stray) {
    const message = isLaw
      ? 'belongs to a table, and this is a law; to replace the law, write type: table beside the file'
      : 'belongs to a law, and this is a table; to replace the table, write type: gompertz-makeham';
    throw new InputError(`${stray} ${message}`, { key: [...key, stray] });
  }
}

/** `key` is the way to `terms` from the claim. A law has nothing to load. */
export async function loadMortality(
  terms: MortalityTerms,
  context: LoadContext,
  key: KeyPath,
): Promise<Rates | undefined> {
  checkTerms(terms, key);
  const { file } = terms;
  if (file === undefined) return undefined;
  try {
    const { summary, warnings, ...table } = await readMortality(await context.read(file), terms);
    context.note(summary);
    warnings.forEach((warning) => context.warn(warning));
    return { ...table, file };
  } catch (error) {
    if (!InputError.is(error)) throw error;
    throw new InputError(error.message, { key: [...key, ...(error.key.length > 0 ? error.key : ['file'])] });
  }
}

export function mortalityOf(terms: MortalityTerms, loaded: Rates | undefined, key: KeyPath): Mortality {
  checkTerms(terms, key);
  const { file, constant = 0.00022, scale = 2.7e-6, growth = 1.124 } = terms;
  if (file === undefined) return { constant, scale, growth };
  if (!loaded) throw new Error(`the mortality table ${file} has not been loaded`);
  return loaded;
}
