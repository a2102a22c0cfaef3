import { checkHeaderLength } from "../internal/header.ts";
import { foldTag, isTag } from "./_tag.ts";

const WEIGHT = /^q\s*=\s*(\d+(?:\.\d*)?|\.\d+)$/i;

/** What an Accept-Language header says, in folded tags. */
export interface Preferences {
  /** Best first, each once. */
  wanted: string[];
  /** Those with `q=0`. */
  refused: string[];
}

/** Reads an Accept-Language header. It comes from a client, so bad entries are skipped. */
export function readPreferences(action: string, header: string, limit: number): Preferences {
  checkHeaderLength(action, "Accept-Language", header, limit);
  const qualities = new Map<string, number>();
  for (const entry of header.split(",")) {
    const [tag, ...parameters] = entry.split(";").map((part) => part.trim());
    if (!isTag(tag)) continue;
    const weight = parameters.find((parameter) => /^q\s*=/i.test(parameter));
    const quality = weight === undefined ? 1 : Math.min(Number(WEIGHT.exec(weight)?.[1]), 1);
    const folded = foldTag(tag);
    if (quality > (qualities.get(folded) ?? -1)) qualities.set(folded, quality);
  }
  const preferences: Preferences = { wanted: [], refused: [] };
  for (const [tag, quality] of [...qualities].sort((a, b) => b[1] - a[1])) {
    preferences[quality ? "wanted" : "refused"].push(tag);
  }
  return preferences;
}
