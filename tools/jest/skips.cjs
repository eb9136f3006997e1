/** Lists the tests that skipped, and fails the run for them when LONGHEDGE_NO_SKIPS is set. */
module.exports = class {
  skipped = [];

  onTestResult(_test, { testResults }) {
    this.skipped.push(...testResults.filter(({ status, title }) => status === 'pending' && title.includes('(needs ')));
  }

  onRunComplete(_contexts, { numPendingTests, numTodoTests }) {
    for (const { fullName } of this.skipped) process.stderr.write(`skipped: ${fullName}\n`);
    const count = numPendingTests + numTodoTests;
    if (count > 0 && process.env.LONGHEDGE_NO_SKIPS) {
      this.error = new Error(`${count} tests did not run`);
      process.stderr.write(`${this.error.message}, and LONGHEDGE_NO_SKIPS allows none\n`);
    }
  }

  getLastError() {
    return this.error;
  }
};
