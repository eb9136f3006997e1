import type { Plugin } from '@longhedge/core';
import { book } from './book.js';
import { european } from './european.js';
import { ratchetGmmb } from './ratchet-gmmb.js';
import { glwb } from './riders/glwb.js';
import { gmab } from './riders/gmab.js';
import { gmdb } from './riders/gmdb.js';
import { gmib } from './riders/gmib.js';
import { gmmb } from './riders/gmmb.js';
import { gmwb } from './riders/gmwb.js';
import { rila } from './riders/rila.js';

const plugins: readonly Plugin<'claim'>[] = [ratchetGmmb, european, gmmb, gmdb, gmwb, glwb, gmib, gmab, rila, book];

export default plugins;
export { book, european, glwb, gmab, gmdb, gmib, gmmb, gmwb, ratchetGmmb, rila };
