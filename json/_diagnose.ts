import { ParseError } from "../errors/parse_error.ts";
import { show } from "../internal/show.ts";
import { skipComments, skipSpace } from "./_scan.ts";

const WORD = /[\w$+.-]+/y;
const SCALAR = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const CURLY_QUOTE = /[‘-‟«»]/;

/**
 * Throws a `ParseError` for the first fault of a document. The native parser's own errors differ
 * between runtimes, and some have no position. Returns if there is no fault.
 */
export function diagnose(text: string, comments: boolean, file: string | undefined): void {
  new Checker(text, comments, file).document();
}

class Checker {
  readonly #text: string;
  readonly #comments: boolean;
  readonly #file: string | undefined;
  /** The offsets of the brackets that are open: a stack, so that any depth can be checked. */
  readonly #open: number[] = [];
  #at = 0;

  constructor(text: string, comments: boolean, file: string | undefined) {
    this.#text = text;
    this.#comments = comments;
    this.#file = file;
  }

  document(): void {
    if (this.#peek() === undefined) this.#fail("the document is empty", 0);
    do {
      const first = this.#peek();
      if (first === "[" || first === "{") {
        this.#open.push(this.#at++);
        if (this.#peek() !== this.#closer()) {
          if (first === "{") this.#key();
          continue;
        }
      } else if (first === '"') this.#string();
      else this.#scalar();
      this.#afterValue();
    } while (this.#open.length > 0);
    if (this.#peek() !== undefined) this.#expected("the end of the document");
  }

  /** Passes closing brackets and a comma, up to the next value or the end of the outermost one. */
  #afterValue(): void {
    while (this.#open.length > 0) {
      const end = this.#at;
      const closer = this.#closer();
      const next = this.#peek();
      if (next === ",") {
        const comma = this.#at++;
        if (this.#peek() !== closer) return closer === "}" ? this.#key() : undefined;
        if (!this.#comments) this.#fail("strict JSON allows no trailing comma", comma);
      } else if (next !== closer) {
        if (/["[{\w-]/.test(next ?? "")) this.#fail("a comma is missing after this value", end);
        this.#expected(`"," or "${closer}"`);
      }
      this.#open.pop();
      this.#at++;
    }
  }

  #key(): void {
    if (this.#peek() !== '"') this.#expected("a key in double quotes");
    this.#string();
    if (this.#peek() !== ":") this.#expected('":" after the key');
    this.#at++;
  }

  #scalar(): void {
    const word = this.#word();
    if (!SCALAR.test(word)) {
      if (/^[\d+.-]/.test(word)) this.#fail(`${show(word)} is not a valid number`);
      if (/^(?:true|false|null)$/i.test(word)) this.#fail(`${show(word)} must be in lower case`);
      this.#expected(word ? "a value (text needs double quotes)" : "a value");
    }
    this.#at += word.length;
  }

  #string(): void {
    const start = this.#at++;
    for (let char; (char = this.#text[this.#at]) !== '"'; this.#at++) {
      if (char === undefined || char === "\n" || char === "\r") {
        const curly = this.#text.slice(start, this.#at).search(CURLY_QUOTE);
        if (curly < 0) this.#fail("this string is not closed on its line", start);
        this.#fail('a curly quote cannot close a string; use a straight one (")', start + curly);
      } else if (char < " ") {
        this.#fail(`${codePointName(char)} must be written ${show(char).slice(1, -1)} in a string`);
      } else if (char === "\\") {
        ESCAPE.lastIndex = this.#at;
        if (!ESCAPE.test(this.#text)) {
          this.#fail("this backslash starts no valid escape; write \\\\ for a backslash");
        }
        this.#at = ESCAPE.lastIndex - 1;
      }
    }
    this.#at++;
  }

  /** Moves to the next token, and gives its first character. */
  #peek(): string | undefined {
    this.#at = skipSpace(this.#text, this.#at);
    if (this.#comments) this.#at = skipComments(this.#text, this.#at);
    const pair = this.#text.slice(this.#at, this.#at + 2);
    if (pair === "/*" || pair === "//") {
      this.#fail(this.#comments ? "this comment is not closed" : "strict JSON allows no comments");
    }
    return pair[0];
  }

  #closer(): "]" | "}" {
    return this.#text[this.#open.at(-1)!] === "[" ? "]" : "}";
  }

  #word(): string {
    WORD.lastIndex = this.#at;
    return WORD.exec(this.#text)?.[0] ?? "";
  }

  #expected(what: string): never {
    const [char] = this.#text.slice(this.#at, this.#at + 2);
    if (char === undefined) {
      const bracket = this.#open.at(-1)!;
      this.#fail(`this "${this.#text[bracket]}" is never closed`, bracket);
    }
    let found = show(this.#word() || char);
    if (CURLY_QUOTE.test(char)) found = `a curly quote (${char}); use straight double quotes (")`;
    else if (char === "'") found = 'a single quote; use double quotes (")';
    else if (char === '"') found = "a string";
    else if (char === "#" && this.#comments) found = '"#"; comments start with //';
    else if (/[\p{C}\p{Z}]/u.test(char)) found = `the invisible character ${codePointName(char)}`;
    this.#fail(`expected ${what}, got ${found}`);
  }

  #fail(cause: string, at: number = this.#at): never {
    let line = 1;
    let column = 1;
    let previous = "";
    for (const char of this.#text.slice(0, at)) {
      if (char === "\r" || (char === "\n" && previous !== "\r")) line++;
      column = char === "\r" || char === "\n" ? 1 : column + 1;
      previous = char;
    }
    throw new ParseError(`Cannot parse JSON: ${cause}`, { file: this.#file, line, column });
  }
}

function codePointName(char: string): string {
  return `U+${char.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}
