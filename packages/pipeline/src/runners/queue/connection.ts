import { Redis } from 'ioredis';
import type { Address } from './address.js';
import { causeOf, isAuthenticationError, isReply, LOADING, NOT_TLS, REPLICA } from './causes.js';
import { EVICTION_ADVICE, evictionPolicy, readInfo, type ServerInfo } from './server-info.js';

export const QUEUE_NAME = 'longhedge';
const CONNECT_SECONDS = 5;
const RETRY_MILLISECONDS = 500;
/** What `reconnectOnError` returns to have ioredis connect again and send the failed command again. */
const RESEND = 2;
/** A write that changes nothing. A full Redis takes it; a replica and one that is loading do not. */
const PROBE = "return redis.call('DEL', KEYS[1])";

/**
 * A connection to Redis that must work at the start, and afterwards reconnects for as long as it takes. Commands wait
 * while Redis is down, loading or a replica, as during a failover. Each outage is reported, with its cause if known.
 */
export class Connection {
  readonly redis: Redis;
  private readonly rejection = new AbortController();
  /** Aborted, with the error to show, once Redis rejects the password. */
  readonly passwordRejected: AbortSignal = this.rejection.signal;
  private state: 'opening' | 'open' | 'closed' = 'opening';
  /** What has been reported of the present outage. */
  private readonly reported = new Set<string>();
  private probing = false;
  private initialInfo: ServerInfo = {};
  private onError = (error: Error): void => this.noteError(error);

  private constructor(
    readonly address: Address,
    private readonly say: (message: string) => void,
  ) {
    this.redis = new Redis({
      ...address.options,
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MILLISECONDS,
      // The probe takes its place: ioredis's own check needs INFO, and waits in silence while Redis loads.
      enableReadyCheck: false,
      reconnectOnError: (error) => {
        if (!LOADING.test(error.message) && !REPLICA.test(error.message)) return false;
        this.onError(error);
        return RESEND;
      },
      keepAlive: 10_000,
      disconnectTimeout: 100,
    });
    this.redis.on('error', (error) => this.onError(error));
    this.redis.on('reconnecting', () => {
      if (this.available) this.reportOutage(`lost the Redis at ${address.label}; waiting for it to come back`);
    });
  }

  static async open(address: Address, say: (message: string) => void): Promise<Connection> {
    const connection = new Connection(address, say);
    const cause = await connection.start();
    if (cause !== undefined) {
      connection.close();
      throw new Error(connection.cannotUse(cause));
    }
    connection.state = 'open';
    const policy = evictionPolicy(connection.initialInfo);
    if (policy) {
      const risk = `evicts keys when its memory is full (${policy}), which loses runs`;
      say(`the Redis at ${address.label} ${risk}; set its maxmemory-policy to noeviction`);
    }
    return connection;
  }

  get available(): boolean {
    return this.state === 'open' && this.reported.size === 0;
  }

  close(): void {
    this.state = 'closed';
    this.redis.disconnect();
  }

  /** The message for an error of Redis. It never holds the password. */
  explain(error: unknown): string {
    return this.cannotUse(causeOf(error, this.address));
  }

  /** What to say if Redis has evicted keys since the start. It is not `certain` for a user without INFO. */
  async eviction(): Promise<{ message: string; certain: boolean } | undefined> {
    const count = (await readInfo(this.redis)).evicted_keys;
    const certain = count !== undefined;
    if (certain && (count === '0' || count === this.initialInfo.evicted_keys)) return undefined;
    const event = `${certain ? 'has' : 'may have'} evicted keys for lack of memory`;
    return { message: `the Redis at ${this.address.label} ${event}; ${EVICTION_ADVICE}`, certain };
  }

  private cannotUse(cause: string): string {
    return `cannot use the Redis at ${this.address.label}: ${cause}`;
  }

  private probe(): Promise<unknown> {
    return this.redis.eval(PROBE, 1, 'longhedge:probe');
  }

  /** Gives the cause if the server cannot be used. Loading may end soon, so it is given until the time limit. */
  private async start(): Promise<string | undefined> {
    const { redis, address, onError } = this;
    let timer: NodeJS.Timeout | undefined;
    let pending: string | undefined;
    const plainHint = address.options.tls ? '' : '; if it expects TLS, write rediss:// in place of redis://';
    const hungUp = `it closes the connection without an answer${plainHint}`;
    redis.once('close', () => (pending ??= hungUp));
    const cause = await new Promise<string | undefined>((resolve) => {
      timer = setTimeout(() => resolve(pending ?? this.causeOfSilence()), 1000 * CONNECT_SECONDS);
      this.onError = (error) => {
        if (LOADING.test(error.message)) pending = `${causeOf(error, address)}; try again when it has finished`;
        else if (/ECONNRESET|EPIPE|^Protocol error/.test(error.message)) resolve(hungUp);
        else resolve(causeOf(error, address));
      };
      this.probe()
        .then(async () => {
          this.initialInfo = await readInfo(redis);
          const version = this.initialInfo.redis_version ?? '';
          resolve(parseInt(version) < 5 ? `it has version ${version}; use 6.2 or later` : undefined);
        })
        .catch(this.onError);
    });
    clearTimeout(timer);
    this.onError = onError;
    return cause;
  }

  /** Infers the cause from the socket's state. A plain Redis takes a TLS greeting for the start of a command, and waits. */
  private causeOfSilence(): string {
    const { stream, status } = this.redis;
    const limit = `within ${CONNECT_SECONDS} seconds`;
    if (!stream || stream.connecting) return `no connection was made ${limit}; check the host, and any firewall`;
    if (this.address.options.tls && status === 'connecting') return NOT_TLS;
    return `it took the connection, but did not answer ${limit}`;
  }

  /** An error of the socket is followed by `reconnecting`, which reports it. */
  private noteError(error: Error): void {
    if (!isReply(error)) return;
    if (isAuthenticationError(error)) this.rejection.abort(new Error(this.explain(error)));
    this.reportOutage(this.explain(error));
  }

  private reportOutage(message: string): void {
    if (this.state !== 'open' || this.reported.has(message)) return;
    this.reported.add(message);
    this.say(message);
    void this.awaitRecovery();
  }

  private async awaitRecovery(): Promise<void> {
    if (this.probing || this.reported.size === 0) return;
    this.probing = true;
    try {
      await this.probe();
      this.reported.clear();
      this.say(`the Redis at ${this.address.label} is back`);
    } catch (error) {
      this.noteError(error as Error);
      setTimeout(() => this.state === 'open' && void this.awaitRecovery(), RETRY_MILLISECONDS).unref();
    } finally {
      this.probing = false;
    }
  }
}
