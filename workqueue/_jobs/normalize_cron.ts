// crontab accepts some expressions that cron-parser refuses. They are rewritten before they are
// stored, so that the workers of every release can read them. Any other expression stays as it is,
// so that setting a stored schedule again keeps its next tick.

const FIELDS = ["second", "minute", "hour", "dayOfMonth", "month", "dayOfWeek"] as const;

type Field = typeof FIELDS[number];

/** Gives the values that the text of one field matches, or throws. */
type ReadField = (field: Field, text: string) => readonly (number | string)[];

/** Loads the function that rewrites a cron expression. That function throws for an invalid field. */
export async function loadNormalizeCron(): Promise<(cron: string) => string> {
  const { CronExpressionParser } = await import("cron-parser");
  const read: ReadField = (field, text) => {
    const alone = FIELDS.map((other) => other === field ? text : "*").join(" ");
    return CronExpressionParser.parse(alone).fields[field].values;
  };
  return (cron) => {
    if (cron.startsWith("@")) return cron === "@midnight" ? "@daily" : cron;
    const fields = FIELDS.slice(-cron.split(/\s+/).length);
    return cron.replace(/\S+/g, (text) => normalizeField(fields.shift()!, text, read));
  };
}

function normalizeField(field: Field, text: string, read: ReadField): string {
  try {
    read(field, text);
    return text;
  } catch (error) {
    if (text.split(",").includes("")) throw error;
    // The "#2" of "MON#2" is not among a field's values, so a rewrite would lose it.
    if (text.includes("#")) throw error;
  }
  const isWeekday = field === "dayOfWeek";
  // Sunday is both 0 and 7, and a range must end on the larger number.
  const items = text.split(",").map((item) =>
    isWeekday ? item.replace(/^(?!(?:0|sun)-)(\w+)-(?:0|sun)\b/i, "$1-7") : item
  );
  const values = items.flatMap((item) => read(field, item));
  // With both kinds of day given, "*" means something else than a list of every day.
  if (items[0] === "*") return "*";
  return [...new Set(values.map((value) => isWeekday && value === 7 ? 0 : value))]
    .sort((a, b) => parseInt(`${a}`) - parseInt(`${b}`)).join(",");
}
