import { isIP } from 'node:net';
import { PipelineError } from '../../base/mistakes.js';
import { messageOf } from '../../base/text.js';

/** Where a Redis is. */
export interface Address {
  /** Its host and port: all that may be shown. */
  readonly label: string;
  readonly options: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: { readonly servername?: string };
  };
}

/** The message never quotes the URL: in a malformed one, the password may be anywhere. */
export function parseAddress(text: string): Address {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d{0,5})?$/.test(pathname) && !search && !hash) {
      const host = hostname.replace(/^\[|\]$/g, '');
      // Node sends the server's name (SNI) only when told to. RFC 6066 allows no IP address there, and no final dot.
      const tls = isIP(host) ? {} : { servername: host.replace(/\.$/, '') };
      const options = {
        host,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        ...(username && { username: decodeURIComponent(username) }),
        ...(password && { password: decodeURIComponent(password) }),
        ...(protocol === 'rediss:' && { tls }),
      };
      return { label: `${hostname}:${options.port}`, options };
    }
  } catch {
    // Refused below.
  }
  const form = 'redis://[[user]:password@]host[:port][/database], or rediss:// for TLS';
  const message = `must be a URL of the form ${form}; in a password, write / ? # % as %2F %3F %23 %25`;
  throw new PipelineError([{ flag: '--queue', message }]);
}

/** The message of an error of Redis, which may quote the command that gave the password. */
export function withoutSecrets(error: unknown, { options: { username, password } }: Address): string {
  const text = messageOf(error) || String((error as NodeJS.ErrnoException).code);
  const secret = password ?? username;
  return (secret ? text.replaceAll(secret, '***') : text).replace(/,? with args beginning with.*/, '');
}
