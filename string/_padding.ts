import { checkCount, checkString, refuse } from "../internal/check.ts";
import { firstGraphemes } from "./_graphemes.ts";

/** Repeats `fill` for as many graphemes as `text` lacks of `width`. */
export function paddingFor(text: string, width: number, fill: string): string {
  checkString("pad", "text", text);
  checkCount("pad", "width", width, 0);
  if (typeof fill !== "string" || fill === "") {
    refuse("pad", "fill", "a non-empty string", fill, "string");
  }
  const missing = width - firstGraphemes(text, width).length;
  if (missing === 0) return "";
  const pattern = firstGraphemes(fill, missing);
  return pattern.join("").repeat(Math.floor(missing / pattern.length)) +
    pattern.slice(0, missing % pattern.length).join("");
}
