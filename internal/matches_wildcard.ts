/** Whether `name` matches `pattern`, in which `*` stands for any characters, or for none. */
export function matchesWildcard(pattern: string, name: string): boolean {
  if (!pattern.includes("*")) return pattern === name;
  // A regular expression could backtrack for a long time on a name that comes from outside.
  const [first = "", ...middle] = pattern.split("*");
  const last = middle.pop()!;
  let at = first.length;
  for (const part of middle) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}
