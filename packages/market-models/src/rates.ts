import type { Plugin } from '@longhedge/core';
import { hullWhite } from './hull-white/hull-white.js';

const plugins: readonly Plugin<'rates'>[] = [hullWhite];

export default plugins;
export { hullWhite };
