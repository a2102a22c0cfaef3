import { readKey } from "../../internal/read_path.ts";
import { setOwn } from "../../internal/set_own.ts";

/** A line break, a string, a comment, a bare value or a mark. */
const TOKEN = /[\r\n]|"[^"\\]*(?:\\.[^"\\]*)*"|\/\/[^\r\n]*|\/\*[^]*?\*\/|[\w.+-]+|[^ \t]/g;

/** An object or array that is open at the current token. */
interface Scope {
  /** What it was parsed to. Under a key that is repeated later, that may be anything. */
  value: unknown;
  isObject: boolean;
  /** The key or index of the current member. */
  key: string | number | undefined;
  awaitsKey: boolean;
  /** Comments that belong to the next key, if there is one. */
  above: string[];
}

/**
 * Adds the comments of a valid document to the value that it was parsed to. Those of a member go
 * under `"// key"` as `[above, after]`, where a comment on the line on which the member ends is
 * after it. Those around the document go under `"//^"` and `"//$"`. Arrays have no place for any.
 */
export function attachComments(text: string, root: unknown): void {
  const scopes: Scope[] = [];
  let outside = "//^";
  let isNewLine = true;
  for (const [token] of text.matchAll(TOKEN)) {
    const scope = scopes.at(-1);
    if (token === "\n" || token === "\r") {
      isNewLine = true;
    } else if (token[0] === "/") {
      if (!scope) listAt(root, outside, [])?.push(token);
      else if (isNewLine || scope.key === undefined) scope.above.push(token);
      else note(scope, 1, [token]);
    } else {
      isNewLine = false;
      outside = "//$";
      advance(scopes, token, root);
    }
  }
}

function advance(scopes: Scope[], token: string, root: unknown): void {
  const scope = scopes.at(-1);
  if (token === "{" || token === "[") {
    const value = scope ? readKey(scope.value, scope.key!) : root;
    const isObject = token === "{";
    scopes.push({ value, isObject, key: isObject ? undefined : 0, awaitsKey: isObject, above: [] });
  } else if (!scope) {
    return;
  } else if (token === "}" || token === "]") {
    note(scope, 1, scope.above);
    scopes.pop();
  } else if (token === ",") {
    if (scope.isObject) scope.awaitsKey = true;
    else (scope.key as number)++;
  } else if (scope.awaitsKey) {
    scope.key = JSON.parse(token);
    scope.awaitsKey = false;
    note(scope, 0, scope.above.splice(0));
  }
}

function note({ value, isObject, key }: Scope, side: 0 | 1, comments: string[]): void {
  if (!isObject || key === undefined || comments.length === 0) return;
  const list = listAt(value, `// ${key}`, [[], []])?.[side] as string[] | undefined;
  for (const comment of comments) list?.push(comment);
}

/** The lists that were made here, as against data of the document's own under the same key. */
const made = /* @__PURE__ */ new WeakSet<object>();

function listAt(holder: unknown, key: string, empty: unknown[]): unknown[] | undefined {
  if (typeof holder !== "object" || holder === null || Array.isArray(holder)) return undefined;
  if (!Object.hasOwn(holder, key)) {
    made.add(empty);
    setOwn(holder, key, empty);
  }
  const list = readKey(holder, key) as unknown[];
  return made.has(list) ? list : undefined;
}
