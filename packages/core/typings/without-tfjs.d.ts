// TensorFlow.js is an optional peer. TypeScript turns to a pattern only when it cannot find the module itself, so
// these stand in where it is not installed, and nowhere else.
declare module '@tensorflow/tfjs-core*' {
  export type Tensor = unknown;
  export type Tensor2D = unknown;
  export const version_core: string;
}
