/** `Sunday, 06-Nov-94 08:49:37 GMT` */
const SHORT_YEAR = /^(\w+, \d\d)-(\w{3})-(\d\d) /;

/** Reads a date in any of HTTP's three forms. One that names no zone is in GMT. */
export function parseHttpDate(header: string | null): number | undefined {
  // Every form starts with a weekday; Date.parse alone would also take "-1" for a date.
  if (header === null || !/^[A-Z][a-z]{2}/.test(header)) return undefined;
  const text = header.replace(
    SHORT_YEAR,
    (_, day, month, year) => `${day} ${month} ${toFullYear(Number(year))} `,
  );
  const hasZone = /:\d\d(?: +\d{4})? *(?:[A-Z]|[+-]\d)/i.test(text);
  const time = Date.parse(hasZone ? text : `${text} GMT`);
  return Number.isNaN(time) ? undefined : time;
}

/** The latest year with these two digits that is at most 50 years ahead. */
function toFullYear(digits: number): number {
  const latest = new Date().getUTCFullYear() + 50;
  return latest - (latest - digits) % 100;
}
