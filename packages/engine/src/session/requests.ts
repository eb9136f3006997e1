import type { Block, Stress } from '@longhedge/core';
import { defaultsOf } from '../plugins/defaults.js';
import type { RunContext } from '../threads/run-context.js';

const isReserved = (name: string): boolean => name === 'type' || name === 'fittedOn' || name.startsWith('$');

/** A block that a step has built, with its defaults. A key that it lacks is refused, and one that is unknown is warned of. */
function completed({ run, hooks }: RunContext, kind: keyof Stress, block: Block): Block {
  const schema = run.catalogue.find(kind, block.type)?.schema;
  if (!schema) return block;
  const asked = `the ${kind} ${block.type} that a step asked for`;
  for (const name of Object.keys(block)) {
    if (isReserved(name) || Object.hasOwn(schema.properties, name)) continue;
    hooks.emit({ type: 'warning', message: `${asked} has the unknown key "${name}", which has no effect` });
  }
  const lacking = Object.entries(defaultsOf(schema)).filter(
    ([name, value]) => value !== undefined && block[name] === undefined,
  );
  const whole: Block = { ...block, ...structuredClone(Object.fromEntries(lacking)) };
  const missing = schema.required?.find((name) => whole[name] === undefined);
  if (missing) throw new Error(`${asked} lacks its ${missing}`);
  return whole;
}

/** A step's request, with its market and its claim made whole. */
export function withWholeBlocks<Request extends Stress | undefined>(context: RunContext, request: Request): Request {
  const { market, claim } = request ?? {};
  return {
    ...request,
    ...(market && { market: completed(context, 'market', market) }),
    ...(claim && { claim: completed(context, 'claim', claim) }),
  };
}
