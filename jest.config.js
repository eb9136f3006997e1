import { availableParallelism } from 'node:os';

const cores = availableParallelism();

export default {
  roots: ['<rootDir>/packages', '<rootDir>/tools'],
  testMatch: ['**/src/**/*.test.ts'],
  testEnvironment: '<rootDir>/tools/jest/environment.cjs',
  testTimeout: 120_000,
  // jest's default leaves one core free, which halves the speed of a machine that has two.
  maxWorkers: cores > 2 ? cores - 1 : cores,
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'] },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } }] },
  reporters: ['default', '<rootDir>/tools/jest/skips.cjs'],
};
