import { delta } from './rules/delta.js';
import { greeks } from './rules/greeks.js';
import { gru } from './networks/gru.js';
import { localRisk } from './rules/local-risk.js';
import { lstm } from './networks/lstm.js';
import { mlp } from './networks/mlp.js';
import { noTransactionBand } from './networks/no-transaction-band.js';
import { none } from './rules/none.js';
import { varianceOptimal } from './rules/variance-optimal.js';
import { whalleyWilmott } from './rules/whalley-wilmott.js';

export { delta, greeks, gru, localRisk, lstm, mlp, none, noTransactionBand, varianceOptimal, whalleyWilmott };

export default [lstm, gru, mlp, noTransactionBand, none, delta, greeks, whalleyWilmott, localRisk, varianceOptimal];
