// Recognises a secret by its value, in what a schema has built from it.

/** A shorter secret would be found by chance in harmless text. */
const MIN_LENGTH = 4;

/** Tells whether text holds the value of a secret. */
export type SecretFinder = (text: string) => boolean;

/** Knows these secrets by their text, also as JSON or any part of a URL would write it. */
export function finderOf(secrets: readonly unknown[]): SecretFinder {
  const texts = secrets
    .filter((secret) => /^(?:string|number|bigint)$/.test(typeof secret) || secret instanceof URL)
    .map((secret) => String(secret).trim())
    .filter((text) => text.length >= MIN_LENGTH)
    .flatMap((text) => [text, JSON.stringify(text).slice(1, -1), unescaped(text)]);
  const known = [...new Set(texts)];
  return (text) => {
    const forms = [text, unescaped(text), unescaped(text.replaceAll("+", " "))];
    return known.some((secret) => forms.some((form) => form.includes(secret)));
  };
}

/** Whether a secret is in the text of a value, or of anything that its entries or properties reach. */
export function reachesSecret(value: unknown, holdsSecret: SecretFinder): boolean {
  const reached = new Set([value]);
  for (const item of reached) {
    if (typeof item === "string" || item instanceof URL || item instanceof URLSearchParams) {
      if (holdsSecret(String(item))) return true;
    } else if (typeof item === "object" && item !== null && !ArrayBuffer.isView(item)) {
      const hasEntries = item instanceof Map || item instanceof Set || isHeaders(item);
      if (hasEntries) { for (const entry of item) reached.add(entry); }
      // By descriptor, so that no getter runs.
      for (const key of Object.keys(item)) {
        reached.add(Object.getOwnPropertyDescriptor(item, key)?.value);
      }
    }
  }
  return false;
}

/** By its tag, since Node loads its whole HTTP client for the global `Headers`. */
function isHeaders(value: object): value is Headers {
  return Object.prototype.toString.call(value) === "[object Headers]";
}

/** Each part of a URL escapes other characters, so text is compared without any escapes. */
function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Uint8Array.from(escapes.slice(1).split("%"), (hex) => parseInt(hex, 16));
    return new TextDecoder().decode(bytes);
  });
}
