import { delta } from './delta.js';
import { localRisk } from './local-risk.js';
import { lstm } from './lstm.js';
import { mlp } from './mlp.js';
import { none } from './none.js';
import { varianceOptimal } from './variance-optimal.js';

export { delta, localRisk, lstm, mlp, none, varianceOptimal };

export default [lstm, mlp, none, delta, localRisk, varianceOptimal];
