import { refuse } from "../internal/check.ts";

/** Requires a web stream or an async iterable. For a value that holds one, says where it is. */
export function checkStream(action: string, name: string, value: unknown): void {
  if (isStream(value)) return;
  const holder = Object(value);
  const member = ["readable", "body"].find((key) => isStream(holder[key])) ??
    (typeof holder.stream === "function" ? "stream()" : undefined);
  const hint = member === undefined ? "" : ` (pass its .${member})`;
  refuse(action, name, `a stream or an async iterable${hint}`, value);
}

/** Safari's web streams are not async iterable. */
function isStream(value: unknown): boolean {
  const stream = Object(value);
  return Symbol.asyncIterator in stream || typeof stream.getReader === "function";
}
