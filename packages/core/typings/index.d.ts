import './without-tfjs.js';

export * from '../dist/index.js';
