// Answers a request that has been authorized.

import type { JobQueue } from "../job_queue.ts";
import { type Action, findAction } from "./actions.ts";
import { type Address, pageOf, readAddress, toHref } from "./address.ts";
import { cut } from "./format.ts";
import { jobPage } from "./job_page.ts";
import { listPage } from "./list_page.ts";
import { markup } from "./markup.ts";
import { overviewPage } from "./overview_page.ts";
import { explain, messagePage, type Page, postButton, type View } from "./parts.ts";
import { toResponse } from "./reply.ts";

/** A dashboard's checked arguments. */
export interface Settings {
  queues: ReadonlyMap<string, JobQueue>;
  readOnly: boolean;
  /** Encoded as in a URL, with no slash at its end. */
  basePath: string;
  timeout: number;
}

const BAD_ADDRESS = "This address is not valid";

/** Gives a page, or does an action and redirects to a page. */
export async function route(request: Request, settings: Settings): Promise<Response> {
  const { queues, readOnly, basePath } = settings;
  const { pathname, searchParams } = new URL(request.url);
  if (pathname !== basePath && pathname !== `${basePath}/`) {
    const text = `This request is for ${
      cut(pathname)
    }, and the dashboard's basePath is ${basePath}/.`;
    return toResponse(messagePage(404, "Page not found", text));
  }
  if (!["GET", "HEAD", "POST"].includes(request.method)) {
    const response = toResponse(messagePage(405, "Method not allowed", "Use GET or POST."));
    response.headers.set("allow", "GET, HEAD, POST");
    return response;
  }
  const address = readAddress(searchParams);
  const answer = !address
    ? messagePage(400, BAD_ADDRESS, "A value in its query cannot be read.")
    : request.method === "POST" || address.action !== undefined
    ? await act(request, address, settings)
    : await show(address, settings);
  if (typeof answer === "string") {
    return new Response(null, { status: 303, headers: { location: answer } });
  }
  return toResponse(answer, { titles: [...queues.keys()], address: address ?? {}, readOnly });
}

async function show(address: Address, { queues, readOnly, timeout }: Settings): Promise<Page> {
  const signal = AbortSignal.timeout(timeout);
  const views = [...queues].map(([title, queue]): View => (
    { title, queue, address, readOnly, signal }
  ));
  if (address.queue === undefined) return await overviewPage(views);
  const view = views.find(({ title }) => title === address.queue);
  if (!view) return noSuchQueue(address.queue);
  try {
    return await (address.job === undefined ? listPage(view) : jobPage(view, address.job));
  } catch (error) {
    return { ...messagePage(503, "The queue is unavailable", explain(error)), live: true };
  }
}

/** Gives a page, or the URL to redirect to. */
async function act(request: Request, address: Address, settings: Settings): Promise<Page | string> {
  if (settings.readOnly) {
    return messagePage(403, "This dashboard is read-only", "It cannot change jobs or queues.");
  }
  const isPost = request.method === "POST";
  if (isPost && isCrossOrigin(request)) {
    return messagePage(
      403,
      "Request refused",
      "An action must come from the dashboard's own pages.",
    );
  }
  const action = findAction(address.action);
  if (!action || address.on === undefined || (action.needsId && address.id === undefined)) {
    return messagePage(400, BAD_ADDRESS, "It does not describe an action.");
  }
  const queue = settings.queues.get(address.on);
  if (!queue) return noSuchQueue(address.on);
  if (!isPost) return confirmationPage(action, address);
  try {
    const count = Number(await action.run(queue, address));
    return toHref({ ...pageOf(address), did: address.action, count });
  } catch (error) {
    const text = `${explain(error)} Check the queue before you try again.`;
    return messagePage(503, "The action may not have been done", text);
  }
}

/** Browsers send at least one of these headers with a POST. Other clients carry no ambient login. */
function isCrossOrigin({ headers, url }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site !== null) return site !== "same-origin";
  const origin = headers.get("origin");
  // The scheme may differ, because a proxy can end TLS.
  return origin !== null && origin.replace(/^https?:\/\//, "") !== new URL(url).host;
}

function confirmationPage({ label, question }: Action, address: Address): Page {
  const back = address.id === undefined ? pageOf(address) : { queue: address.on, job: address.id };
  const content = markup`<section class="card message"><h1>${label}</h1>
    <p class="quiet">Queue: ${address.on}</p><p>${question?.(address)}</p>
    <div class="bar"><div class="actions"><a class="button" href="${toHref(back)}">Go back</a>
    ${postButton(address, label, "danger")}</div></div></section>`;
  return { heading: label, content };
}

function noSuchQueue(title: string): Page {
  return messagePage(404, "Queue not found", `This dashboard has no queue named “${cut(title)}”.`);
}
