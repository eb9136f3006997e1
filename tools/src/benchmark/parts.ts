import type { Measurements } from './measurements.js';
import { renderReport } from './report.js';

const WITH_PEERS = ['update', 'evaluation', 'quality'];

/** The report of each part that ran, with its own machine and targets, and with captions in place of headings. */
export function renderParts({ version, date, machine, packages, ...parts }: Measurements): Record<string, string> {
  const measured = Object.entries(parts).filter(([, part]) => Object.keys(part).length > 0);
  return Object.fromEntries(
    measured.map(([name, part]) => {
      const pins = WITH_PEERS.includes(name) ? packages : [];
      const report = renderReport({ version, date, machine, packages: pins, update: {}, [name]: part });
      return [name, report.replace(/^# .*\s+/, `Run of ${date.slice(0, 10)}. `).replace(/^## (.*)/gm, '**$1**')];
    }),
  );
}
