// Everything that is known of one job.

import { isFinished } from "../_jobs/states.ts";
import type { JobError } from "../job_backend.ts";
import type { JobDetails, JobStepDetails } from "../job_queue.ts";
import { toHref } from "./address.ts";
import { cut, formatCount, preview, textBlock, time } from "./format.ts";
import { type Content, type Markup, markup } from "./markup.ts";
import {
  actionButton,
  attemptsOf,
  messagePage,
  type Page,
  runButton,
  stateBadge,
  table,
  type View,
  waitsForChildren,
} from "./parts.ts";

/** The most steps to show, which are the latest. */
const STEPS_SHOWN = 100;

/** The most children to link to from one step. */
const CHILDREN_SHOWN = 10;

/** Shows a job, or says that it is gone. */
export async function jobPage(view: View, id: string): Promise<Page> {
  const job = await view.queue.inspect(id, { signal: view.signal });
  if (!job) {
    const text = markup`This queue has no job with the id <code>${cut(id)}</code>. A finished job is
      deleted when it is removed, or when it passes the queue's <code>keep</code> limits.
      <a href="${toHref({ queue: view.title })}">Show all jobs</a>`;
    return { ...messagePage(404, "Job not found", text), live: true };
  }
  const { name, state, error, steps, progress, payload, result, meta } = job;
  const end = isFinished(state)
    ? actionButton(view, "remove", id, { queue: view.title, state })
    : actionButton(view, "cancel", id);
  const content = markup`<div class="bar"><h1>${cut(name)}</h1>${stateBadge(state)}
    <span class="quiet">${waitsForChildren(job) && "Waiting for its children"}</span>
    <div class="actions">${runButton(view, job)}${end}</div></div>
    <section class="card">${facts(view, job)}</section>
    ${
    section(
      state === "failed" ? "Error" : "Last error",
      state !== "cancelled" && error && causes(error),
    )
  }
    ${section("Steps", steps && stepTable(view, steps))}
    ${section("Progress", json(progress))}
    ${section("Payload", json(payload))}
    ${section("Result", json(result))}
    ${section("Meta", json(meta))}`;
  return { heading: `${cut(name)} (${state})`, live: true, content };
}

function section(heading: string, content: Content): Content {
  return content &&
    markup`<section class="card" data-key="${heading}"><h2>${heading}</h2>${content}</section>`;
}

function json(value: unknown): Content {
  return value !== undefined && textBlock(JSON.stringify(value, null, 2));
}

function jobLink({ title }: View, id: string, label: string): Markup {
  return markup`<a href="${toHref({ queue: title, job: id })}">${label}</a>`;
}

function facts(view: View, job: JobDetails): Markup {
  const exact = (at: number | undefined): Content => at !== undefined && time(at, true);
  const entries = Object.entries({
    Id: markup`<code>${cut(job.id, 1000)}</code>`,
    Queue: markup`<a href="${toHref({ queue: view.title, state: job.state })}">${view.title}</a>`,
    Attempt: attemptsOf(job),
    Priority: String(job.priority),
    Added: exact(job.addedAt),
    Due: exact(job.runAt),
    Started: exact(job.startedAt),
    Finished: exact(job.finishedAt),
    Parent: job.parent !== undefined && jobLink(view, job.parent, cut(job.parent)),
  }).filter(([, value]) => value !== false);
  const items = entries.map(([term, value]) =>
    markup`<div><dt>${term}</dt><dd>${value}</dd></div>`
  );
  return markup`<dl>${items}</dl>`;
}

function causes({ name, message, code, stack, cause }: JobError, isCause = false): Markup {
  return markup`<div><p>${isCause && markup`<span class="quiet">Caused by</span>`}
    <b class="reason">${cut(name)}</b> ${
    code !== undefined && markup`<code>${cut(String(code))}</code>`
  }
    ${cut(message, 2000)}</p>
    ${stack && markup`<details><summary>Stack trace</summary>${textBlock(stack)}</details>`}
    </div>${cause && causes(cause, true)}`;
}

function stepTable(view: View, steps: readonly JobStepDetails[]): Markup {
  const rows = steps.slice(-STEPS_SHOWN).map((step) => ({
    key: step.name,
    cells: [
      cut(step.name),
      step.type,
      stateBadge(step.state),
      time(step.storedAt),
      detail(view, step),
    ],
  }));
  const note = steps.length > STEPS_SHOWN &&
    markup`<p class="quiet">These are the last ${STEPS_SHOWN} of ${
      formatCount(steps.length)
    } steps.</p>`;
  return markup`${note}${table(["Step", "Type", "State", "Stored", "Details"], rows)}`;
}

function detail(view: View, { state, result, until, children }: JobStepDetails): Content {
  if (until !== undefined) return [state === "done" ? "ended " : "ends ", time(until)];
  if (!children) return preview(result);
  const link = (id: string, index: number): Content => [" ", jobLink(view, id, `#${index + 1}`)];
  const count = `${formatCount(children.length)} ${children.length === 1 ? "child" : "children"}`;
  return [
    count,
    children.slice(0, CHILDREN_SHOWN).map(link),
    children.length > CHILDREN_SHOWN && " …",
  ];
}
