import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The compiled tools. */
export const BUILT = fileURLToPath(new URL('..', import.meta.url));

/** The top of the repository. */
export const ROOT = join(BUILT, '../..');

/** Where the tools keep what they install. Git ignores it, and it is safe to delete. */
export const CACHE = join(ROOT, '.cache');

/** Real data, which are no part of the repository. */
export const SHARED_DATA = join(process.env.LONGHEDGE_SHARED ?? join(ROOT, '../shared'), 'data');
