import { smartJoin } from "../../array/smart_join.ts";
import type {
  DurationAmounts,
  DurationReport,
  DurationTerms,
  DurationTexts,
  DurationView,
} from "./duration_report.ts";

interface Term {
  unit: string;
  count: number;
}

// `splitDuration` does not serve here: its year has 365 days, and it keeps no fractions.
const UNITS = [
  ["millis", "millisecond", 1],
  ["seconds", "second", 1000],
  ["minutes", "minute", 60_000],
  ["hours", "hour", 3_600_000],
  ["days", "day", 86_400_000],
  ["weeks", "week", 604_800_000],
  ["years", "year", 52 * 604_800_000],
] as const;

export function toUnit(count: number, singular: string, plural?: string | null): string {
  return `${count} ${Math.abs(count) === 1 ? singular : plural ?? `${singular}s`}`;
}

function spell(terms: readonly Term[]): DurationTerms {
  return {
    short: terms.map(({ count, unit }) => `${count}${unit[0]}`),
    long: terms.map(({ count, unit }) => toUnit(count, unit)),
  };
}

function withValues(terms: readonly Term[]): DurationTerms & { values: number[] } {
  return { values: terms.map((term) => term.count), ...spell(terms) };
}

function withUnits(terms: readonly Term[]): DurationTerms & { units: string[] } {
  return { units: terms.map((term) => term.unit), ...spell(terms) };
}

function toTexts(terms: readonly Term[]): DurationTexts {
  const { short, long } = spell(terms);
  return {
    micro: short.join(""),
    short: short.join(" "),
    long: long.join(" "),
    verbose: smartJoin(long, { last: " and " }),
  };
}

function view<T>(terms: readonly Term[], render: (terms: readonly Term[]) => T): DurationView<T> {
  const coarse = terms.filter((term) => term.unit !== "millisecond");
  return { ...render(terms), no_millis: render(coarse) };
}

export function reportDuration(begin: number, end: number): DurationReport {
  const delta = end - begin;
  const inMillis = {} as DurationAmounts;
  const raw = {} as DurationAmounts;
  const whole = {} as DurationAmounts;
  const full: Term[] = [];
  for (const [index, [key, unit, size]] of UNITS.entries()) {
    // Adding 0 turns -0 into 0.
    inMillis[key] = delta % (UNITS[index + 1]?.[2] ?? Infinity) + 0;
    raw[key] = inMillis[key] / size;
    whole[key] = Math.trunc(raw[key]) + 0;
    full.unshift({ unit, count: whole[key] });
  }
  const min = full.filter((term) => term.count !== 0);
  const brief = min[0] ? full.slice(full.indexOf(min[0])) : [];
  return {
    begin,
    end,
    delta,
    in_millis: inMillis,
    raw,
    whole,
    array: {
      full: view(full, withValues),
      brief: view(brief, withValues),
      min: view(min, withUnits),
    },
    string: { full: view(full, toTexts), brief: view(brief, toTexts), min: view(min, toTexts) },
  };
}
