// Turns the errors of Redis and of its socket into causes that a user can act on.
import { withoutSecrets, type Address } from './address.js';

// Redis 6 puts a preamble before the code of an error that a script met, so no pattern is anchored.
const AUTHENTICATION = /\b(WRONGPASS|NOAUTH)\b/;
export const LOADING = /\bLOADING\b/;
export const REPLICA = /\b(READONLY|MASTERDOWN)\b|master -> replica/;
const OUT_OF_MEMORY = /\bOOM\b/;

export const NOT_TLS = 'it does not answer in TLS; for a plain port, write redis:// in place of rediss://';

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [AUTHENTICATION, 'the password is wrong or missing'],
  [LOADING, 'it is still loading its data'],
  [REPLICA, 'it is a read-only replica, and the queue needs the primary'],
  [OUT_OF_MEMORY, 'it is out of memory; free some, or raise its maxmemory'],
  [/\b(MOVED|CROSSSLOT|CLUSTERDOWN)\b/, 'it is a node of a cluster, and the queue needs a single server'],
  [/wrong version number|packet length too long/, NOT_TLS],
];

/** Whether Redis answered with an error, as opposed to not answering. */
export const isReply = (error: unknown): error is Error => (error as Error | undefined)?.name === 'ReplyError';
export const isAuthenticationError = (error: unknown): boolean => isReply(error) && AUTHENTICATION.test(error.message);
export const isOutOfMemory = (error: unknown): boolean => isReply(error) && OUT_OF_MEMORY.test(error.message);

export function causeOf(error: unknown, address: Address): string {
  const known = CAUSES.find(([pattern]) => pattern.test((error as Error).message));
  if (known) return known[1];
  // Without the place in a script, one cause reads the same whichever script meets it.
  const text = withoutSecrets(error, address).replace(/ script: \w+, on @user_script.*/s, '');
  if (/self.signed|unable to (verify|get local issuer)/.test(text)) {
    return `${text}; name the certificate of its authority in NODE_EXTRA_CA_CERTS`;
  }
  return text;
}
