// A queue's jobs, by state and name.

import { STATES } from "../_jobs/states.ts";
import type { JobState } from "../job_backend.ts";
import type { JobDetails, JobQueueStats } from "../job_queue.ts";
import { pageOf, toHref } from "./address.ts";
import { cut, formatCount, preview, time } from "./format.ts";
import { type Content, type Markup, markup } from "./markup.ts";
import {
  actionButton,
  attemptsOf,
  type Page,
  queueBar,
  runButton,
  searchForm,
  stateBadge,
  table,
  type View,
  waitsForChildren,
} from "./parts.ts";

const PAGE_SIZE = 25;

/** Shows one page of jobs. */
export async function listPage(view: View): Promise<Page> {
  const { title, queue, signal, address: { state, name, page = 1 } } = view;
  const [stats, found] = await Promise.all([
    queue.stats({ signal }),
    // The extra job tells whether there is a next page.
    queue.search({ state, name, offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE + 1, signal }),
  ]);
  const jobs = found.slice(0, PAGE_SIZE);
  const filter = { name: "name", label: "Job name", button: "Filter", value: name } as const;
  const retryAll = state === "failed" && jobs.length > 0 &&
    actionButton(view, "retryAll", undefined, { queue: title, state, name });
  const content = markup`${queueBar(view, markup`<h1>${title}</h1>`, stats)}
    <section class="card">${tabs(view, stats)}
      <div class="bar">${searchForm({ queue: title, state }, filter)}
        ${searchForm({ queue: title }, { name: "job", label: "Job id", button: "Find" })}
        <div class="actions">${retryAll}</div></div>
      ${jobs.length > 0 ? jobTable(view, jobs) : emptyList(view)}
      ${pager(view, found.length > PAGE_SIZE)}
    </section>`;
  return { heading: `${title}: ${state ?? "all"} jobs`, live: true, content };
}

function tabs({ title, address }: View, { counts }: JobQueueStats): Markup {
  const tab = (state: JobState | undefined, count: number): Markup =>
    markup`<a href="${toHref({ queue: title, state, name: address.name })}"
      aria-current="${state === address.state ? "page" : "false"}">${state ?? "all"}
      <span class="quiet">${formatCount(count)}</span></a>`;
  const total = STATES.reduce((sum, state) => sum + counts[state], 0);
  return markup`<nav class="tabs" aria-label="States">
    ${tab(undefined, total)}${STATES.map((state) => tab(state, counts[state]))}</nav>`;
}

function jobTable(view: View, jobs: readonly JobDetails[]): Markup {
  const rows = jobs.map((job) => ({
    key: job.id,
    cells: [
      markup`<a href="${toHref({ queue: view.title, job: job.id })}"><b>${cut(job.name)}</b>
        <code>${cut(job.id, 60)}</code></a>`,
      stateBadge(job.state),
      markup`<span class="whole">${attemptsOf(job)}</span>`,
      latestTime(job),
      [
        preview(job.payload),
        job.error && job.state !== "cancelled" &&
        markup`<div class="reason">${cut(`${job.error.name}: ${job.error.message}`)}</div>`,
      ],
      runButton(view, job),
    ],
  }));
  return table(["Job", "State", "Attempt", "Time", "Payload", ""], rows);
}

function latestTime(job: JobDetails): Content {
  if (waitsForChildren(job)) return "after its children";
  const [label, at] = job.state === "running"
    ? ["started", job.startedAt]
    : job.finishedAt === undefined
    ? ["due", job.runAt]
    : ["ended", job.finishedAt];
  return at !== undefined && markup`<span class="whole">${label} ${time(at)}</span>`;
}

function emptyList({ address: { state, name, page = 1 } }: View): Markup {
  const named = name !== undefined && ` named “${cut(name)}”`;
  return markup`<p class="empty">This queue has no ${page > 1 && "more "}${
    state && `${state} `
  }jobs${named}.</p>`;
}

function pager({ address }: View, hasNext: boolean): Content {
  const { page = 1 } = address;
  const link = (rel: string, page: number, label: string): Markup =>
    markup`<a class="button" rel="${rel}" data-key="${rel}"
      href="${toHref({ ...pageOf(address), page })}">${label}</a>`;
  return (page > 1 || hasNext) && markup`<nav class="bar" aria-label="Pages">
    <span class="quiet">Page ${formatCount(page)}</span><div class="actions">
    ${page > 1 && link("prev", page - 1, "Previous")}${hasNext && link("next", page + 1, "Next")}
    </div></nav>`;
}
