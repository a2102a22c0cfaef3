// Pieces that several pages share.

import { toError } from "../../errors/to_error.ts";
import type { JobState } from "../job_backend.ts";
import type { JobDetails, JobQueue, JobQueueStats } from "../job_queue.ts";
import { type ActionName, findAction } from "./actions.ts";
import { type Address, pageOf, toHref, toParameters } from "./address.ts";
import { cut, formatSpan } from "./format.ts";
import { type Content, type Markup, markup } from "./markup.ts";

/** What a page needs to know about its request, and the queue that it shows. */
export interface View {
  title: string;
  queue: JobQueue;
  address: Address;
  readOnly: boolean;
  /** Aborts when the queue has taken too long to answer. */
  signal: AbortSignal;
}

/** The part of a reply that differs between pages. */
export interface Page {
  heading: string;
  content: Content;
  /** The HTTP status, if it is not 200. */
  status?: number;
  /** Whether the page refreshes itself. */
  live?: boolean;
}

/** A page that only explains something. */
export function messagePage(status: number, heading: string, text: Content): Page {
  const content = markup`<section class="card message"><h1>${heading}</h1><p>${text}</p></section>`;
  return { status, heading, content };
}

/** Says why a call to a queue failed. */
export function explain(thrown: unknown): string {
  const error = toError(thrown);
  const isOwnTimeout = thrown instanceof DOMException && thrown.name === "TimeoutError";
  return isOwnTimeout ? "The queue's server did not answer in time." : cut(error.message, 1000);
}

/** A job's state, as a coloured label. */
export function stateBadge(state: JobState): Markup {
  return markup`<span class="badge ${state}">${state}</span>`;
}

/** Whether a job is delayed until its children have finished, and not until some time. */
export function waitsForChildren(job: JobDetails): boolean {
  return job.state === "delayed" && job.runAt === undefined;
}

/** A job's attempts, as in "2 of 5". */
export function attemptsOf({ attempt, attempts }: JobDetails): string {
  return `${attempt} of ${attempts === Infinity ? "∞" : attempts}`;
}

/** A form that posts to an address. The address has all the arguments, so the body is empty. */
export function postButton(address: Address, label: string, style = ""): Markup {
  const href = toHref(address);
  return markup`<form method="post" action="${href}" data-key="${href}">
    <button class="button ${style}">${label}</button></form>`;
}

/** A button for an action, which afterwards returns to the page `back`. */
export function actionButton(
  view: View,
  action: ActionName,
  id?: string,
  back: Address = pageOf(view.address),
): Content {
  if (view.readOnly) return undefined;
  const { label, question } = findAction(action)!;
  const address = { ...back, action, on: view.title, id };
  return question
    ? markup`<a class="button" href="${toHref(address)}" data-key="${action}">${label}…</a>`
    : postButton(address, label);
}

/** The button that makes a failed or delayed job run. */
export function runButton(view: View, job: JobDetails): Content {
  if (job.state === "failed") return actionButton(view, "retry", job.id);
  return job.state === "delayed" && !waitsForChildren(job) && actionButton(view, "runNow", job.id);
}

/** A form with one text field, which adds that field to an address. */
export function searchForm(
  address: Address,
  field: { name: "job" | "name"; label: string; button: string; value?: string | undefined },
): Markup {
  const hidden = toParameters(address).map(([name, value]) =>
    markup`<input type="hidden" name="${name}" value="${value}">`
  );
  return markup`<form class="search" data-key="${field.name}">${hidden}
    <input type="search" name="${field.name}" value="${field.value}" aria-label="${field.label}"
      placeholder="${field.label}" autocapitalize="off" spellcheck="false">
    <button class="button">${field.button}</button></form>`;
}

/** A queue's heading, with its lag and the button that pauses or resumes it. */
export function queueBar(view: View, heading: Markup, { paused, lag }: JobQueueStats): Markup {
  return markup`<div class="bar">${heading}
    <span class="badge ${paused ? "delayed" : "done"}">${paused ? "paused" : "active"}</span>
    <span class="quiet" title="How long the next job in line has been ready">Lag
      <b>${lag > 0 ? formatSpan(lag) : "none"}</b></span>
    <div class="actions">${actionButton(view, paused ? "resume" : "pause")}</div></div>`;
}

/** A table. On a narrow screen each row becomes a block, in which cells show their headings. */
export function table(
  headings: readonly string[],
  rows: readonly { key: string; cells: readonly Content[] }[],
): Markup {
  const body = rows.map(({ key, cells }) => {
    const columns = cells.map((cell, i) => markup`<td data-label="${headings[i]}">${cell}</td>`);
    return markup`<tr data-key="${key}">${columns}</tr>`;
  });
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  return markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}
