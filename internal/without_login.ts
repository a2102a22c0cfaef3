/** Cuts a URL off after its scheme, for a message, since the rest may hold a password. */
export function withoutLogin(value: unknown): unknown {
  const text = value instanceof URL ? value.href : value;
  return typeof text === "string" ? text.replace(/:\/\/[^]*/, "://…") : value;
}
