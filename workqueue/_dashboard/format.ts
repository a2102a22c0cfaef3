// Numbers, times and users' values, as the pages show them.

import { formatDuration } from "../../date/format_duration.ts";
import { type Markup, markup } from "./markup.ts";

/** The most characters to show of one payload, result or stack trace. */
const BLOCK_LENGTH = 20_000;

/** The last time that a `Date` can hold. A job with an infinite delay is due then, or later. */
const NEVER = 8.64e15;

/** Cuts text that is longer than `length`. */
export function cut(text: string, length = 120): string {
  return text.length > length ? `${text.slice(0, length).replace(/\p{Cs}$/u, "")}…` : text;
}

/** Writes a number with thousands separators. */
export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

/** Writes the two largest units of a duration. */
export function formatSpan(ms: number): string {
  const smallestUnit = ms < 1000 ? "millisecond" : "second";
  return formatDuration(Math.max(ms, 0), { smallestUnit }).split(" ", 2).join(" ");
}

/** Shows a time as its distance from now. With `exact`, the UTC time comes first. */
export function time(at: number, exact = false): Markup {
  if (at >= NEVER) return markup`never`;
  const iso = new Date(at).toISOString();
  const utc = `${iso.slice(0, -5).replace("T", " ")} UTC`;
  const ahead = at - Date.now();
  const span = formatSpan(Math.abs(ahead));
  const relative = Math.abs(ahead) < 1000 ? "now" : ahead > 0 ? `in ${span}` : `${span} ago`;
  return exact
    ? markup`<time datetime="${iso}">${utc}</time> <span class="quiet">${relative}</span>`
    : markup`<time datetime="${iso}" title="${utc}">${relative}</time>`;
}

/** Shows long text in a box that scrolls, and says so if it is cut short. */
export function textBlock(text: string): Markup {
  const note = text.length > BLOCK_LENGTH &&
    markup`<p class="quiet">Cut short: this is the first ${formatCount(BLOCK_LENGTH)}
      of ${formatCount(text.length)} characters.</p>`;
  return markup`<pre tabindex="0">${cut(text, BLOCK_LENGTH)}</pre>${note}`;
}

/** Shows a JSON value on one line. */
export function preview(value: unknown): Markup | undefined {
  return value === undefined ? undefined : markup`<code>${cut(JSON.stringify(value))}</code>`;
}
