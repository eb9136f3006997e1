import type { AnyRider } from '../account/rider.js';
import { glwbRider } from './glwb.js';
import { gmabRider } from './gmab.js';
import { gmdbRider } from './gmdb.js';
import { gmibRider } from './gmib.js';
import { gmmbRider } from './gmmb.js';
import { gmwbRider } from './gmwb.js';
import { rilaRider } from './rila.js';

/** The riders that a book's rows can have, by type. Of two keys of one name, a book's field is described by the later. */
export const RIDERS: ReadonlyMap<string, AnyRider> = new Map(
  [gmmbRider, gmdbRider, gmwbRider, glwbRider, gmibRider, gmabRider, rilaRider].map((rider) => [rider.type, rider]),
);

export const riderOf = ({ rider }: { readonly rider: string }): AnyRider => RIDERS.get(rider) as AnyRider;
