// Node's requests, responses and sockets hold each header several times, also as raw text that no
// key can redact. Those of fetch have no own properties. So each is logged as a short summary.
// They are recognised by their shape, because this topic imports no `node:` module.

/** What is logged of a request, a response or a socket. */
export interface HttpSummary {
  method?: unknown;
  url?: unknown;
  status?: unknown;
  headers?: unknown;
  remoteAddress?: unknown;
  remotePort?: unknown;
}

/** The members that are read, of any of those classes. */
interface Message extends HttpSummary {
  [Symbol.toStringTag]?: string;
  statusCode?: unknown;
  originalUrl?: unknown;
  protocol?: unknown;
  host?: unknown;
  path?: unknown;
  req?: Message;
  raw?: Message;
  rawHeaders?: unknown;
  getHeaders?: () => object;
  getHeader?: (name: string) => unknown;
  setHeader?: unknown;
  setNoDelay?: unknown;
  pipe?: unknown;
}

/** The summary of a request, a response or a socket, or `undefined` for any other object. */
export function summarizeHttp(value: Message): HttpSummary | undefined {
  const summary = summarizeMessage(value);
  if (summary) return summary;
  if (value.setNoDelay && value.pipe) {
    return { remoteAddress: value.remoteAddress, remotePort: value.remotePort };
  }
  // The requests and replies of Fastify and Hono keep the runtime's own in `raw`.
  const wrapped = value.raw && (value.method || value.getHeaders) && summarizeMessage(value.raw);
  if (!wrapped) return undefined;
  return { ...wrapped, headers: value.getHeaders?.() ?? wrapped.headers };
}

function summarizeMessage(message: Message): HttpSummary | undefined {
  const tag = message[Symbol.toStringTag];
  if (tag === "Request" || tag === "Response") {
    const { method, url, status } = message;
    return { method, url: url || undefined, status, headers: toRecord(message.headers as Headers) };
  }
  const isOutgoing = typeof message.getHeaders === "function" && message.setHeader;
  if (!isOutgoing && !(Array.isArray(message.rawHeaders) && message.pipe)) return undefined;
  // A response has no method or URL of its own.
  const request = message.method ? message : message.req ?? message;
  return {
    method: request.method ?? undefined,
    url: urlOf(request) || undefined,
    status: message.method ? undefined : message.statusCode,
    headers: isOutgoing ? message.getHeaders!() : message.headers,
  };
}

function urlOf(request: Message): unknown {
  // Express cuts the path of a router from `url`.
  if (!request.setHeader || !request.path) return request.originalUrl ?? request.url;
  // Of a request that is sent, only the header has the port.
  return `${request.protocol}//${request.getHeader?.("host") ?? request.host}${request.path}`;
}

function toRecord(headers: Headers): object {
  const cookies = headers.getSetCookie?.() ?? [];
  return { ...Object.fromEntries(headers), "set-cookie": cookies.length ? cookies : undefined };
}
