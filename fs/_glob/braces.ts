import { LimitError } from "../../errors/limit_error.ts";
import { show } from "../../internal/show.ts";

const MAX_ALTERNATIVES = 10_000;

/**
 * Spells out `{a,b}` and `{1..12}`; other braces are plain text. picomatch leaves braces inside one
 * regular expression, from which a walker cannot tell what folders they name.
 */
export function expandBraces(action: string, pattern: string): string[] {
  const done: string[] = [];
  const pending = [pattern];
  for (let text; (text = pending.pop()) !== undefined;) {
    const group = firstGroup(text);
    if (group === undefined) {
      done.push(text);
      continue;
    }
    for (const choice of group.choices) {
      if (done.length + pending.length === MAX_ALTERNATIVES) {
        const cause = `${show(pattern)} has more than ${MAX_ALTERNATIVES} alternatives`;
        throw new LimitError(`Cannot ${action}: ${cause}`, { limit: MAX_ALTERNATIVES });
      }
      pending.push(text.slice(0, group.start) + choice + text.slice(group.end + 1));
    }
  }
  return done;
}

interface Group {
  start: number;
  end: number;
  choices: Iterable<string>;
}

/** The outermost of the first braces that give a choice. */
function firstGroup(text: string): Group | undefined {
  /** For each open brace, its offset and those of its commas. */
  const open: number[][] = [];
  let found: Group | undefined;
  for (let at = 0; at < text.length && !(found && open.length === 0); at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "{") open.push([at]);
    else if (text[at] === ",") open.at(-1)?.push(at);
    else if (text[at] === "}" && open.length > 0) {
      const marks = open.pop()!;
      const parts = marks.map((mark, index) => text.slice(mark + 1, marks[index + 1] ?? at));
      const choices = parts.length > 1 ? parts : toRange(parts[0]!);
      if (choices) found = { start: marks[0]!, end: at, choices };
    }
  }
  return found;
}

function toRange(text: string): Iterable<string> | undefined {
  const [, first, last] = /^(\d{1,15})\.\.(\d{1,15})$/.exec(text) ?? [];
  if (first && last) {
    const width = /^0\d/.test(first) || /^0\d/.test(last) ? Math.max(first.length, last.length) : 0;
    return between(Number(first), Number(last), (number) => String(number).padStart(width, "0"));
  }
  if (!/^(?:[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z])$/.test(text)) return undefined;
  return between(text.charCodeAt(0), text.charCodeAt(3), String.fromCharCode);
}

function* between(a: number, b: number, spell: (number: number) => string): Generator<string> {
  for (let number = Math.min(a, b); number <= Math.max(a, b); number++) yield spell(number);
}
