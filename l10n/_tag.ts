const TAG = /^[a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,15}$/i;

/** Whether text has the shape of a language tag. `pt_BR` counts, as files are often named so. */
export function isTag(text: unknown): text is string {
  return typeof text === "string" && TAG.test(text);
}

/** The form in which tags are compared. */
export function foldTag(tag: string): string {
  return tag.toLowerCase().replaceAll("_", "-");
}

/** Writes a folded tag in its customary case, as in `zh-Hant-TW`. */
export function spellTag(folded: string): string {
  let inExtension = false;
  return folded.split("-").map((subtag, index) => {
    inExtension ||= subtag.length === 1;
    if (index === 0 || inExtension) return subtag;
    if (subtag.length === 2) return subtag.toUpperCase();
    return subtag.length === 4 ? subtag[0]!.toUpperCase() + subtag.slice(1) : subtag;
  }).join("-");
}

/** A folded tag, then those that it inherits from: `zh-hant-tw`, `zh-hant`, `zh`. */
export function lineageOf(folded: string): string[] {
  const lineage: string[] = [];
  for (let end = folded.length; end > 0; end = folded.lastIndexOf("-", end - 1)) {
    lineage.push(folded.slice(0, end));
  }
  return lineage;
}

/** The language, script and region of a folded tag: the part that `Intl` never refuses. */
export function intlTag(folded: string): string {
  return /^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2}|-\d{3})?(?=-|$)/.exec(folded)?.[0] ?? "und";
}
