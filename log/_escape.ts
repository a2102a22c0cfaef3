/** Control characters, Unicode's line breaks, and the marks that reorder text on screen. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Those, and what else JSON may escape. */
// deno-lint-ignore no-control-regex
const NEEDS_CARE = /["\\\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;

/** Uses the escapes of JSON, so that JSON stays valid. */
export function escapeUnsafe(text: string): string {
  return text.replace(
    UNSAFE,
    (character) =>
      character < " "
        ? JSON.stringify(character).slice(1, -1)
        : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Text as a JSON string that is safe to print. Most needs no escape, which is quick to tell. */
export function quote(text: string): string {
  return NEEDS_CARE.test(text) ? escapeUnsafe(JSON.stringify(text)) : `"${text}"`;
}
