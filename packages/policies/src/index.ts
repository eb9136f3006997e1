import { lstm } from './lstm.js';
import { mlp } from './mlp.js';
import { none } from './none.js';

export { lstm, mlp, none };

export default [lstm, mlp, none];
