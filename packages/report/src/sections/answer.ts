import { groupBy } from '@longhedge/core/presentation';
import { markup, type Section } from '../page/html.js';
import { paragraphs } from '../page/text.js';
import type { PresentedStep } from '../results/present.js';
import { DEFAULT_ORDER } from './steps.js';

/** What the steps found. Where several steps of one type answer, every answer is headed by its step. */
export function answerSection(presented: readonly PresentedStep[]): Section | undefined {
  const answers = presented
    .flatMap(({ step, type, answer }) => (answer?.paragraphs.length ? [{ ...answer, step, type }] : []))
    .sort((a, b) => (a.order ?? DEFAULT_ORDER) - (b.order ?? DEFAULT_ORDER));
  if (answers.length === 0) return undefined;
  const needsHeadings = groupBy(answers, ({ type }) => type).length < answers.length;
  const body = answers.map((answer) => [
    needsHeadings && markup`<h3>Step <code>${answer.step}</code></h3>`,
    paragraphs(answer.paragraphs),
  ]);
  return { title: 'Answer', body };
}
