import { existsSync } from 'node:fs';
import { resolve, sep } from 'node:path';

/** Whether a path starts at a drive or a network share. */
export function isWindowsRooted(path: string): boolean {
  return /^([a-z]:[/\\]|\\\\)/i.test(path);
}

/** A path of a pipeline on this machine. Backslashes separate folders, unless a file has them in its name. */
export function resolvePath(directory: string, path: string): string {
  const literal = resolve(directory, path);
  return isWindowsRooted(path) || existsSync(literal) ? literal : resolve(directory, path.replaceAll('\\', '/'));
}

/** Says that the path `written` leads to nothing at `whole`, and why where that shows. */
export function missingFile(written: string, whole: string): string {
  if (/\p{Cc}/u.test(written)) {
    return 'there is no such file; in double quotes a backslash starts an escape such as \\n, so use single quotes or /';
  }
  if (sep === '/' && isWindowsRooted(written)) {
    return "this machine has no Windows drives or shares; give the path from the pipeline's folder";
  }
  return `there is no file ${whole}${written.startsWith('~') ? '; only a shell takes ~ for the home folder' : ''}`;
}
