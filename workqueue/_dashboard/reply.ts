// The frame around every page, and the headers of every reply.

import { findAction } from "./actions.ts";
import { type Address, toHref } from "./address.ts";
import { type Content, Markup, markup } from "./markup.ts";
import type { Page } from "./parts.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

/** What the frame shows around a page. A request that is not authorized gets none of it. */
export interface Frame {
  titles: readonly string[];
  address: Address;
  readOnly: boolean;
}

/** Makes a whole HTML document. */
export function toResponse(page: Page, frame?: Frame): Response {
  const { did, count = 0 } = frame?.address ?? {};
  const notice = findAction(did)?.notice(count);
  const { source } = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.heading} · Jobs</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE)}</style></head>
<body>${frame && header(frame, page)}
<main id="page">${
    notice && markup`<p class="notice" role="status">${notice}</p>`
  }${page.content}</main>
<p id="stale" class="failed" role="status"></p>
<script type="module">${new Markup(SCRIPT)}</script></body></html>`;
  const headers = { "content-type": "text/html; charset=utf-8" };
  return new Response(source, { status: page.status ?? 200, headers });
}

function header({ titles, address, readOnly }: Frame, { live }: Page): Markup {
  const link = (queue: string | undefined): Content =>
    markup`<a href="${toHref({ queue })}"
      aria-current="${queue === address.queue ? "page" : "false"}">${queue ?? "Overview"}</a>`;
  return markup`<header><div><b>Jobs</b>
    <nav aria-label="Queues">${[undefined, ...titles].map(link)}</nav>
    ${readOnly && markup`<span class="badge">read-only</span>`}
    ${live && markup`<label hidden><input id="live" type="checkbox" checked> Live</label>`}
  </div></header>`;
}

/** Makes the headers that every reply has. */
export async function securityHeaders(): Promise<Record<string, string>> {
  const policy = [
    "default-src 'none'",
    `style-src ${await hashOf(STYLE)}`,
    `script-src ${await hashOf(SCRIPT)}`,
    "img-src data:",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    "content-security-policy": policy.join("; "),
    "cache-control": "no-store",
    // With "no-referrer", browsers would send `Origin: null` with the dashboard's own forms.
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
  };
}

async function hashOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return `'sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}'`;
}
