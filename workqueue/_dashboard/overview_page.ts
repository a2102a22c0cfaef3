// The first page, with a card for each queue.

import { STATES } from "../_jobs/states.ts";
import type { JobSchedule } from "../job_backend.ts";
import { toHref } from "./address.ts";
import { chart, SAMPLE } from "./chart.ts";
import { cut, formatCount, formatSpan, time } from "./format.ts";
import { type Content, type Markup, markup } from "./markup.ts";
import { explain, type Page, queueBar, table, type View } from "./parts.ts";

/** Shows every queue. A queue that is unavailable does not hide the others. */
export async function overviewPage(views: readonly View[]): Promise<Page> {
  const cards = await Promise.all(views.map(async (view) => {
    const content = await summary(view).catch((error) =>
      markup`<div class="bar"><h2>${view.title}</h2><span class="badge failed">unavailable</span>
        </div><p class="empty">${explain(error)}</p>`
    );
    return markup`<section class="card" data-key="${view.title}">${content}</section>`;
  }));
  return { heading: "Overview", live: true, content: markup`<h1>Overview</h1>${cards}` };
}

async function summary(view: View): Promise<Markup> {
  const { title, queue, signal } = view;
  const [stats, schedules, done, failed] = await Promise.all([
    queue.stats({ signal }),
    queue.schedules({ signal }),
    queue.search({ state: "done", limit: SAMPLE, signal }),
    queue.search({ state: "failed", limit: SAMPLE, signal }),
  ]);
  const tiles = STATES.map((state) =>
    markup`<a class="${stats.counts[state] > 0 && state}" href="${toHref({ queue: title, state })}">
      <b>${formatCount(stats.counts[state])}</b> <span>${state}</span></a>`
  );
  const heading = markup`<h2><a href="${toHref({ queue: title })}">${title}</a></h2>`;
  return markup`${queueBar(view, heading, stats)}<div class="tiles">${tiles}</div>
    ${chart(done, failed)}${scheduleTable(title, schedules)}`;
}

function scheduleTable(queue: string, schedules: readonly JobSchedule[]): Content {
  const rows = schedules.map(({ key, name, cron, timeZone, every, next }) => ({
    key,
    cells: [
      cut(key),
      markup`<a href="${toHref({ queue, name })}">${cut(name)}</a>`,
      every === undefined ? markup`<code>${cron}</code> ${timeZone}` : `every ${formatSpan(every)}`,
      time(next),
    ],
  }));
  return rows.length > 0 && table(["Schedule", "Job", "Timing", "Next run"], rows);
}
