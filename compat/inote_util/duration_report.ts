/** One number for each unit of a duration. A year is 52 weeks. */
export type DurationAmounts = Record<
  "millis" | "seconds" | "minutes" | "hours" | "days" | "weeks" | "years",
  number
>;

/** The terms of a duration, largest first. */
export interface DurationTerms {
  /** Such as `["2h", "5s"]`. Minutes and milliseconds are both `m`. */
  short: string[];
  /** Such as `["2 hours", "5 seconds"]`. */
  long: string[];
}

/** A duration in four styles. */
export interface DurationTexts {
  /** Such as `2h5s`. */
  micro: string;
  /** Such as `2h 5s`. */
  short: string;
  /** Such as `2 hours 5 seconds`. */
  long: string;
  /** Such as `2 hours and 5 seconds`. */
  verbose: string;
}

/** A view of a duration, with the same view less the milliseconds under `no_millis`. */
export type DurationView<T> = T & { no_millis: T };

/**
 * What `DateUtil.duration` gives. `full` has every unit, `brief` starts at the first that is not
 * zero, and `min` has none that is zero.
 */
export interface DurationReport {
  /** The start, in milliseconds since 1970. */
  begin: number;
  /** The end, in milliseconds since 1970. */
  end: number;
  /** `end - begin`. */
  delta: number;
  /** For each unit, the milliseconds that are left once all larger units are taken out. */
  in_millis: DurationAmounts;
  /** `in_millis`, measured in each unit. */
  raw: DurationAmounts;
  /** `raw`, without fractions. */
  whole: DurationAmounts;
  /** The terms as lists. */
  array: {
    full: DurationView<DurationTerms & { values: number[] }>;
    brief: DurationView<DurationTerms & { values: number[] }>;
    min: DurationView<DurationTerms & { units: string[] }>;
  };
  /** The terms as text. */
  string: Record<"full" | "brief" | "min", DurationView<DurationTexts>>;
}
