// Every page has the same path, and differs in its query. So links are relative, and keep working
// behind a proxy or router that removes a prefix from the path.

import { STATES } from "../_jobs/states.ts";
import type { JobState } from "../job_backend.ts";

/** What a URL asks for. */
export interface Address {
  /** A queue's title. Without it, the page is the overview. */
  queue?: string | undefined;
  /** The id of the job to show. Without it, the page is a list. */
  job?: string | undefined;
  state?: JobState | undefined;
  name?: string | undefined;
  page?: number | undefined;
  /** A POST does this action, and a GET asks whether to do it. */
  action?: string | undefined;
  /** The title of the queue that the action applies to. */
  on?: string | undefined;
  /** The id of the job that the action applies to. */
  id?: string | undefined;
  /** The action that has just been done. */
  did?: string | undefined;
  /** How many things that action changed. */
  count?: number | undefined;
}

/** URLs and forms change these characters, so text that has one travels as JSON. */
const FRAGILE = /[\p{Cc}\p{Cs}]/u;

/** The query parameters of an address. */
export function toParameters(address: Address): [name: string, value: string][] {
  return Object.entries(address).filter(([, value]) => value !== undefined).map(([name, value]) =>
    FRAGILE.test(value) ? [`${name}.json`, JSON.stringify(value)] : [name, String(value)]
  );
}

/** The relative URL of an address. */
export function toHref(address: Address): string {
  return `?${new URLSearchParams(toParameters(address))}`;
}

/** Reads a query, or gives `undefined` if a value in it is invalid. */
export function readAddress(query: URLSearchParams): Address | undefined {
  const text = (name: string): string | undefined => {
    const json = query.get(`${name}.json`);
    return json === null ? query.get(name) ?? undefined : String(JSON.parse(json));
  };
  const number = (name: string, pattern: RegExp): number | undefined => {
    const digits = query.get(name);
    if (digits !== null && !pattern.test(digits)) throw new RangeError(name);
    return digits === null ? undefined : Number(digits);
  };
  try {
    // A form sends its empty fields too.
    const state = (text("state") || undefined) as JobState | undefined;
    if (state && !STATES.includes(state)) return undefined;
    return {
      queue: text("queue"),
      job: text("job") || undefined,
      state,
      name: text("name") || undefined,
      page: number("page", /^[1-9]\d{0,8}$/),
      action: text("action"),
      on: text("on"),
      id: text("id") || undefined,
      did: text("did"),
      count: number("count", /^\d{1,15}$/),
    };
  } catch {
    return undefined;
  }
}

/** The page that an address shows, without any action or notice. */
export function pageOf({ queue, job, state, name, page }: Address): Address {
  return { queue, job, state, name, page };
}
