/** Says that a line has a no-break space, which text from a web page has and no one can see. */
export const NO_BREAK_SPACE = "this line has a no-break space (U+00A0); use plain spaces";

/** What to add to the message for a fault on this line. */
export function noBreakSpaceHint(text: string, line: number): string {
  return text.split("\n", line)[line - 1]?.includes("\u00a0") ? `; ${NO_BREAK_SPACE}` : "";
}
