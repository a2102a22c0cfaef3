/** Describes a value for an error message: short, on one line, and without running user code. */
export function show(value: unknown): string {
  const type = typeof value;
  if (type === "string") {
    const text = value as string;
    return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
  }
  if (type === "function") return "a function";
  if (type === "object" && value) return Array.isArray(value) ? "an array" : "an object";
  return type === "bigint" ? `${value}n` : String(value);
}
