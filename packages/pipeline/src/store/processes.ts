import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { digestOf } from '../inputs/files.js';
import { codeOf } from './disk.js';

const HAS_PROC = existsSync('/proc/self/stat');
const brief = (text: string): string => digestOf(text).slice(0, 12);

function attempt(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Identifies the namespace of process ids: the host, its boot and the container. */
export function machine(): string {
  const boot = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  return brief([hostname(), boot, attempt(() => readlinkSync('/proc/self/ns/pid'))].join());
}

function describe(pid: number): string[] | undefined {
  if (HAS_PROC) {
    // The command's name, in brackets, may hold anything. The state and the time of starting follow it.
    const fields = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
      ?.split(') ')
      .at(-1)
      ?.split(' ');
    return fields && [fields[0], fields[19]];
  }
  if (process.platform === 'win32') return undefined;
  const env = { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' };
  const ps = (): string =>
    String(execFileSync('ps', ['-o', 'stat=', '-o', 'lstart=', '-p', `${pid}`], { env, stdio: 'pipe' }));
  return attempt(ps)?.trim().split(/\s+/);
}

/**
 * What tells a process from a later one with its id. It is `ended` for a process that is gone or a zombie, and
 * `unknown` where the system does not say.
 */
export function birthOf(pid: number): string {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return 'ended';
  }
  const [state, ...started] = describe(pid) ?? [];
  if (!state) return 'unknown';
  return /^[ZX]/.test(state) ? 'ended' : brief(started.join());
}
