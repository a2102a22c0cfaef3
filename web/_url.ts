import { refuse } from "../internal/check.ts";

/** Gives the text of an argument that is a string or a `URL`. */
export function urlText(action: string, name: string, url: string | URL): string {
  if (typeof url === "string") return url;
  return url instanceof URL ? url.href : refuse(action, name, "a string or a URL", url);
}

/** Cuts a URL, absolute or not, into three. The query and the fragment keep their `?` and `#`. */
export function splitUrl(url: string): [start: string, query: string, fragment: string] {
  const hash = url.indexOf("#");
  const end = hash < 0 ? url.length : hash;
  const mark = url.indexOf("?");
  const start = mark < 0 ? end : Math.min(mark, end);
  return [url.slice(0, start), url.slice(start, end), url.slice(end)];
}
