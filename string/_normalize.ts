/** The halfwidth voicing signs of katakana are letters, but NFKC turns them into marks. */
const LONG_RUN = /[\p{M}\uff9e\uff9f]{30}(?=[\p{M}\uff9e\uff9f])/gu;

/**
 * Normalizes text in linear time. `normalize` sorts each run of combining marks in quadratic time,
 * so a grapheme joiner (U+034F) is put after every 30 marks, as in Unicode's stream-safe format.
 */
export function normalize(text: string, form: "NFC" | "NFKC"): string {
  return (text.length > 30 ? text.replace(LONG_RUN, "$&\u034f") : text).normalize(form);
}
