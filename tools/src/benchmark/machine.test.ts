import { firstTwoCores } from './machine.js';

test('reads the lists of cores that Linux writes', () => {
  expect(['0-63', '3,8-11', '2,5,7'].map((list) => firstTwoCores(list).join())).toEqual(['0,1', '3,8', '2,5']);
});
