import { duration } from '@longhedge/core/presentation';
import { SingleBar } from 'cli-progress';
import type { PipelineEvent } from '../base/options.js';
import { counted, listRuns, printable } from '../base/text.js';
import { figure } from './format.js';
import type { Streams } from './streams.js';

type Advance = Extract<PipelineEvent, { type: 'progress' }>;

const BAR_WIDTH = 20;
const LEAST_SECONDS_SHOWN = 0.5;
const SECONDS_BETWEEN_LOG_LINES = 30;

/** The time that a step has recorded, which is the one in the report, and what went on other work. */
function timesOf({ seconds, recordedSeconds = seconds }: Extract<PipelineEvent, { type: 'step-end' }>): string {
  const other = seconds - recordedSeconds;
  return duration(recordedSeconds) + (other >= LEAST_SECONDS_SHOWN ? ` (and ${duration(other)} to set up)` : '');
}

/** A run that is being computed. */
interface Underway {
  /** The first advance towards the present total, from which the time left is worked out. */
  origin?: { readonly event: Advance; readonly time: number };
  lastLine: number;
}

/**
 * Shows how a pipeline is getting on: with a bar in a terminal, and with a few plain lines in a log. Of several runs
 * at once, the bar follows the one that began first.
 */
export class Progress {
  private runs: readonly string[] = [];
  private names: readonly string[] = [];
  private readonly engines = new Set<string>();
  private readonly stepTimes = new Map<string, string[]>();
  private readonly underway = new Map<string, Underway>();
  private bar?: SingleBar;

  constructor(
    private readonly stream: Streams['stderr'],
    private readonly seconds: () => number = () => performance.now() / 1000,
  ) {}

  show(event: PipelineEvent): void {
    switch (event.type) {
      case 'start':
        [this.runs, this.names] = [event.runs, event.names ?? event.runs];
        return this.say(`${event.name}: ${counted(event.runs.length, 'run')}`);
      case 'run-start': {
        const engine = `engine: ${event.engine}${event.backend ? `, on the ${event.backend} back end` : ''}`;
        if (!this.engines.has(engine)) this.say(engine);
        this.stepTimes.set(event.run, []);
        return void this.engines.add(engine);
      }
      case 'step-start':
        this.underway.set(event.run, { lastLine: this.seconds() });
        if (event.resumed) this.say(`${this.label(event.run)} ${event.step} goes on from its checkpoint`);
        return this.draw(event, 0, '');
      case 'progress':
        return this.advance(event);
      case 'step-kept':
        return void this.stepTimes.get(event.run)?.push(`${event.step} kept`);
      case 'step-end':
        return void this.stepTimes.get(event.run)?.push(`${event.step} ${timesOf(event)}`);
      case 'run-end': {
        const { error } = event.result;
        const times = this.stepTimes.get(event.run)?.join(', ');
        this.underway.delete(event.run);
        return this.say(`${this.label(event.run)} ${error === undefined ? `done: ${times}` : `failed: ${error}`}`);
      }
      case 'notice':
        return this.say(`note: ${event.message}`);
      case 'warning':
        return this.say(`warning: ${this.whose(event.runs ?? [event.run])}: ${event.message}`);
    }
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private label(run: string): string {
    return `[${this.runs.indexOf(run) + 1}/${this.runs.length}] ${this.whose([run])}`;
  }

  private whose(runs: readonly string[]): string {
    if (runs.length > 1 && runs.length === this.runs.length) return `all ${counted(runs.length, 'run')}`;
    return listRuns(runs.map((run) => this.names[this.runs.indexOf(run)] ?? run));
  }

  private say(line: string): void {
    this.stop();
    this.stream.write(`${printable(line)}\n`);
  }

  private advance(event: Advance): void {
    const { run, step, done, total, loss } = event;
    const state = this.underway.get(run);
    if (!state) return;
    const time = this.seconds();
    if (state.origin?.event.total !== total || done < state.origin.event.done) state.origin = { event, time };
    const pace = (time - state.origin.time) / (done - state.origin.event.done);
    const parts = [`${done}/${total}`];
    if (loss !== undefined) parts.push(`loss ${figure(loss)}`);
    if (Number.isFinite(pace)) parts.push(`${duration(pace * (total - done))} left`);
    if (this.isTerminal) return this.draw(event, done / total, parts.join('  '));
    if (time - state.lastLine < SECONDS_BETWEEN_LOG_LINES) return;
    state.lastLine = time;
    this.say(`${this.label(run)} ${step} ${parts.join(', ')}`);
  }

  private get isTerminal(): boolean {
    return this.stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  private draw({ run, step }: Pick<Advance, 'run' | 'step'>, share: number, figures: string): void {
    const [first] = this.underway.keys();
    if (!this.isTerminal || run !== first) return;
    const detail = this.underway.size > 1 ? `${figures}  +${counted(this.underway.size - 1, 'run')}` : figures;
    // A long name gives way to the figures, and not the other way round.
    const room = Math.max(0, (this.stream.columns || 80) - BAR_WIDTH - detail.length - 3);
    const payload = { title: printable(`${this.label(run)} ${step}`).slice(0, room), detail };
    if (this.bar) return this.bar.update(share, payload);
    this.bar = new SingleBar({
      stream: this.stream,
      clearOnComplete: true,
      // The line is cut to fit. Switching the terminal's wrapping off would outlast a Ctrl-C.
      linewrap: true,
      format: (_options, { progress }, text: typeof payload) =>
        `${text.title} ${'█'.repeat(Math.round(progress * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')} ${text.detail}`,
    });
    this.bar.start(1, share, payload);
  }
}
