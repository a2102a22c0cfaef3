// The bar chart of the jobs that finished recently.

import type { JobDetails } from "../job_queue.ts";
import { formatCount, formatSpan } from "./format.ts";
import { type Markup, markup } from "./markup.ts";

/** The most jobs of each state that are read for the chart. */
export const SAMPLE = 250;

const BARS = 60;

/** The periods that the chart can cover, in milliseconds. */
const PERIODS = [60_000, 300_000, 900_000, 3_600_000];

/** Draws the latest done and failed jobs. Each list has the newest job first. */
export function chart(done: readonly JobDetails[], failed: readonly JobDetails[]): Markup {
  const now = Date.now();
  const ages = [done, failed].map((jobs) =>
    jobs.map(({ finishedAt = -Infinity }) => Math.max(now - finishedAt, 0))
  );
  const period = choosePeriod(ages);
  const [good, bad] = ages.map((list) => countByBar(list, period)) as [number[], number[]];
  const peak = Math.max(...good.map((count, bar) => count + bad[bar]!));
  if (peak === 0) return markup`<p class="empty">No job has finished in the last hour.</p>`;

  const rectangle = (state: string, bar: number, count: number, base: number): Markup | false =>
    count > 0 && markup`<rect class="${state}" x="${bar + 0.12}" width="0.76"
      y="${peak - base - count}" height="${count}"><title>${count} ${state}</title></rect>`;
  const bars = good.map((count, bar) => [
    rectangle("failed", bar, bad[bar]!, 0),
    rectangle("done", bar, count, bad[bar]!),
  ]);
  const [doneCount, failedCount] = [good, bad].map((counts) =>
    formatCount(counts.reduce((sum, count) => sum + count))
  );
  const span = formatSpan(period);
  return markup`<figure>
    <figcaption><h3>Recently finished</h3>
      <span class="key done">${doneCount} done</span>
      <span class="key failed">${failedCount} failed</span></figcaption>
    <svg viewBox="0 0 ${BARS} ${peak}" preserveAspectRatio="none" role="img"
      aria-label="${doneCount} done and ${failedCount} failed in the last ${span}">${bars}</svg>
    <div class="axis"><span>${span} ago</span><span>tallest bar: ${peak}</span><span>now</span></div>
  </figure>`;
}

/** The shortest period that holds the last hour's jobs, but no time for which jobs were not read. */
function choosePeriod(ages: readonly number[][]): number {
  const oldest = Math.max(...ages.flat().filter((age) => age <= PERIODS.at(-1)!));
  const known = ages.map((list) => list[SAMPLE - 1] ?? Infinity);
  return Math.max(Math.min(PERIODS.find((period) => period >= oldest)!, ...known), 1);
}

function countByBar(ages: readonly number[], period: number): number[] {
  const counts = new Array<number>(BARS).fill(0);
  for (const age of ages) {
    if (age <= period) counts[Math.max(BARS - 1 - Math.floor(age / period * BARS), 0)]!++;
  }
  return counts;
}
