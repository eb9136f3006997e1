const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

/**
 * Jest's Node environment, with two additions.
 *
 * `testNeeding(what, present)` is `test` where something outside the repository is present, and otherwise skips and
 * says what is missing. `sharedFolder` is the path of the reference data, or undefined.
 */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    // A global of a vm context is looked up through a slow hook on each use; a lexical binding is not.
    runInContext('const { Math, Float32Array, Float64Array, Number } = globalThis;', this.getVmContext());
    const shared = process.env.LONGHEDGE_SHARED ?? join(__dirname, '../../../shared');
    this.global.sharedFolder = existsSync(join(shared, 'reference')) ? shared : undefined;
    this.global.testNeeding =
      (what, present) =>
      (name, ...rest) =>
        present ? this.global.test(name, ...rest) : this.global.test.skip(`${name} (needs ${what})`, ...rest);
  }
};
