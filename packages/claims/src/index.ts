import type { Plugin } from '@longhedge/core';
import { european } from './european.js';
import { ratchetGmmb } from './ratchet-gmmb.js';

const plugins: readonly Plugin<'claim'>[] = [ratchetGmmb, european];

export default plugins;
export { european, ratchetGmmb };
