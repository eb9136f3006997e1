import type { Holdings, LoadContext, Problem } from '@longhedge/core';
import { InputError } from '@longhedge/core';
import { matchHoldings, readHoldings, type HoldingsFile } from '@longhedge/data';

export const holdingsProperty = (description: string) => ({ description, type: 'string', minLength: 1 }) as const;

/** For a step's `load`. A mistake is placed at `key`. */
export async function loadHoldings(
  path: string | undefined,
  context: LoadContext,
  key: readonly string[],
): Promise<HoldingsFile | undefined> {
  if (path === undefined) return undefined;
  try {
    const file = await readHoldings(await context.read(path));
    context.note(file.summary);
    return file;
  } catch (error) {
    throw InputError.is(error) ? new InputError(error.message, { key }) : error;
  }
}

/** The file's positions among the problem's instruments, on the day of its market. */
export function holdingsIn(problem: Problem, file: HoldingsFile, warn?: (message: string) => void): Holdings {
  const { holdings, warnings } = matchHoldings(file, problem);
  warnings.forEach((warning) => warn?.(warning));
  const positions = holdings.positions.map(({ instrument, units, strike, years }) => ({
    instrument,
    units,
    strike,
    years,
  }));
  return { cash: holdings.cash, positions };
}
