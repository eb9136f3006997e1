import type { Dynamics, Paths, Random } from '@longhedge/core';

/** `Dynamics.drive`, which draws the Brownian shocks itself when it is given none. */
export type Drive = (paths: Paths, shocks: Float64Array | undefined, random: Random) => void;

export interface Driven extends Pick<Dynamics, 'simulate'> {
  readonly drive: Drive;
}

export const drivenBy = (drive: Drive): Driven => ({
  drive,
  simulate: (paths, random) => drive(paths, undefined, random),
});
