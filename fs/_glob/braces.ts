import { LimitError } from "../../errors/limit_error.ts";
import { show } from "../../internal/show.ts";

const MAX_ALTERNATIVES = 10_000;

const RANGE = /^([+-]?\d{1,15}|[a-z])\.\.([+-]?\d{1,15}|[a-z])(?:\.\.([+-]?\d{1,15}))?$/i;

/** Spells out `{a,b}`, `{1..12}` and `{a..z..2}`. Other braces are plain text. */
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
  const [, first = "", last = "", step = "1"] = RANGE.exec(text) ?? [];
  const stride = Math.abs(Number(step)) || 1;
  if (/\d/.test(first) && /\d/.test(last)) {
    const isPadded = /^-?0\d/.test(first) || /^-?0\d/.test(last);
    const width = isPadded ? Math.max(first.length, last.length) : 0;
    return between(Number(first), Number(last), stride, (number) => {
      const sign = number < 0 ? "-" : "";
      return sign + String(Math.abs(number)).padStart(width - sign.length, "0");
    });
  }
  if (!/^[a-z]{2}$/i.test(first + last)) return undefined;
  // Between "Z" and "a" are brackets and the backslash.
  const spell = (code: number): string => String.fromCharCode(code).replace(/\W/, "\\$&");
  return between(first.charCodeAt(0), last.charCodeAt(0), stride, spell);
}

function* between(
  first: number,
  last: number,
  stride: number,
  spell: (number: number) => string,
): Generator<string> {
  for (let offset = 0; offset <= Math.abs(last - first); offset += stride) {
    yield spell(first < last ? first + offset : first - offset);
  }
}
