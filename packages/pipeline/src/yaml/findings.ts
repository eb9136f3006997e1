import type { KeyPath } from '@longhedge/core';
import {
  formatMistake,
  formatPlace,
  MISTAKES_SHOWN,
  PipelineError,
  type Mistake,
  type Place,
} from '../base/mistakes.js';
import { formatKey } from './tree.js';

/** Takes note of a mistake, so that checking can go on. */
export type Report = (place: Place, key: KeyPath, message: string) => void;

interface Finding {
  readonly place: Place;
  readonly key: KeyPath;
  readonly message: string;
  readonly runs: Set<string>;
}

/** Names the variant to blame for a mistake at `place` that only `runs` have, if there is one. */
export type Blame = (place: Place, runs: ReadonlySet<string>) => Place | undefined;

/** The mistakes found so far. One that many runs or keys share through the same written value is kept once. */
export class Findings {
  private readonly byPlace = new Map<Place | string, Map<string, Finding>>();
  /** The number of different mistakes. */
  count = 0;
  private readonly blames = new Map<Finding, Blame>();

  /** Reports a mistake that belongs to no single run. */
  readonly report: Report = (place, key, message) => void this.note(place, key, message);

  /** What is allowed but looks wrong, in the pipeline as a whole. */
  readonly warnings: string[] = [];
  readonly warn: Report = (place, key, message) =>
    void this.warnings.push(formatMistake({ ...place, key: formatKey(key), message }));

  /** Reports the mistakes of one run. `blame` is for those that arise between blocks, where any block may be at fault. */
  inRun(run: string, blame?: Blame): Report {
    return (place, key, message) => {
      const finding = this.note(place, key, message);
      finding.runs.add(run);
      if (blame) this.blames.set(finding, blame);
    };
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  /** Every mistake in the order of the file, then those of flags. `runCount` is the number of runs in all. */
  toError(runCount = 0): PipelineError {
    const findings = [...this.byPlace.values()].flatMap((byMessage) => [...byMessage.values()]);
    const mistakes = findings.map((finding, index): Mistake => {
      const { place, key, message, runs } = finding;
      const someRuns = runs.size > 0 && runs.size < runCount;
      const variant = someRuns && index < MISTAKES_SHOWN ? this.blames.get(finding)?.(place, runs) : undefined;
      return {
        ...(variant ?? place),
        ...(key.length > 0 && { key: formatKey(key) }),
        message: variant ? `${message}; see also ${formatPlace(place)}` : message,
        ...(someRuns && { runs: [...runs] }),
      };
    });
    const lineOf = ({ line, flag }: Place): number => line ?? (flag ? Number.MAX_SAFE_INTEGER : 0);
    return new PipelineError(mistakes.sort((a, b) => lineOf(a) - lineOf(b) || (a.column ?? 0) - (b.column ?? 0)));
  }

  private note(place: Place, key: KeyPath, message: string): Finding {
    const where = place.line === undefined ? place : formatPlace(place);
    const byMessage = this.byPlace.get(where) ?? new Map<string, Finding>();
    const identity = `${key.at(-1)} ${message}`;
    const finding = byMessage.get(identity) ?? { place, key, message, runs: new Set<string>() };
    if (!byMessage.has(identity)) this.count++;
    this.byPlace.set(where, byMessage.set(identity, finding));
    return finding;
  }
}
