import { delta } from './delta.js';
import { gru } from './gru.js';
import { localRisk } from './local-risk.js';
import { lstm } from './lstm.js';
import { mlp } from './mlp.js';
import { noTransactionBand } from './no-transaction-band.js';
import { none } from './none.js';
import { varianceOptimal } from './variance-optimal.js';
import { whalleyWilmott } from './whalley-wilmott.js';

export { delta, gru, localRisk, lstm, mlp, none, noTransactionBand, varianceOptimal, whalleyWilmott };

export default [lstm, gru, mlp, noTransactionBand, none, delta, whalleyWilmott, localRisk, varianceOptimal];
