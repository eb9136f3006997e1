import { SingleBar } from 'cli-progress';
import type { PipelineEvent } from '../options.js';
import { counted, printable } from '../text.js';
import { duration, figure } from './format.js';
import type { Streams } from './streams.js';

type Advance = Extract<PipelineEvent, { type: 'progress' }>;

const BAR_WIDTH = 20;
const SECONDS_BETWEEN_LOG_LINES = 30;

/** Shows how a pipeline is getting on: with a bar in a terminal, and with a few plain lines in a log. */
export class Progress {
  private runs: readonly string[] = [];
  private readonly engines = new Set<string>();
  private stepTimes: string[] = [];
  private bar?: SingleBar;
  /** The first advance towards the present total, from which the time left is worked out. */
  private origin?: { readonly event: Advance; readonly time: number };
  private lastLine = 0;

  constructor(
    private readonly stream: Streams['stderr'],
    private readonly seconds: () => number = () => performance.now() / 1000,
  ) {}

  show(event: PipelineEvent): void {
    switch (event.type) {
      case 'start':
        this.runs = event.runs;
        return this.say(`${event.name}: ${counted(event.runs.length, 'run')}`);
      case 'run-start': {
        const engine = `engine: ${event.engine}${event.backend ? `, on the ${event.backend} back end` : ''}`;
        if (!this.engines.has(engine)) this.say(engine);
        return void this.engines.add(engine);
      }
      case 'step-start':
        this.origin = undefined;
        this.lastLine = this.seconds();
        return this.draw(0, `${this.label(event.run)} ${event.step}`, '');
      case 'progress':
        return this.advance(event);
      case 'step-end':
        return void this.stepTimes.push(`${event.step} ${duration(event.seconds)}`);
      case 'run-end': {
        const { error } = event.result;
        const times = this.stepTimes.splice(0).join(', ');
        return this.say(`${this.label(event.run)} ${error === undefined ? `done: ${times}` : `failed: ${error}`}`);
      }
      case 'notice':
        return this.say(`note: ${event.message}`);
      case 'warning':
        return this.say(`warning: ${event.run}: ${event.message}`);
    }
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private label(run: string): string {
    return `[${this.runs.indexOf(run) + 1}/${this.runs.length}] ${run}`;
  }

  private say(line: string): void {
    this.stop();
    this.stream.write(`${printable(line)}\n`);
  }

  private advance(event: Advance): void {
    const { done, total, loss } = event;
    const time = this.seconds();
    if (this.origin?.event.total !== total || done < this.origin.event.done) this.origin = { event, time };
    const pace = (time - this.origin.time) / (done - this.origin.event.done);
    const parts = [`${done}/${total}`];
    if (loss !== undefined) parts.push(`loss ${figure(loss)}`);
    if (Number.isFinite(pace)) parts.push(`${duration(pace * (total - done))} left`);
    const title = `${this.label(event.run)} ${event.step}`;
    if (this.isTerminal) return this.draw(done / total, title, parts.join('  '));
    if (time - this.lastLine < SECONDS_BETWEEN_LOG_LINES) return;
    this.lastLine = time;
    this.say(`${title} ${parts.join(', ')}`);
  }

  private get isTerminal(): boolean {
    return this.stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  private draw(share: number, title: string, detail: string): void {
    if (!this.isTerminal) return;
    // A long name gives way to the figures, and not the other way round.
    const room = Math.max(0, (this.stream.columns || 80) - BAR_WIDTH - detail.length - 3);
    const payload = { title: printable(title).slice(0, room), detail };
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
