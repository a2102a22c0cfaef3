import { checkBoolean, checkDuration, checkString, refuse } from "../../internal/check.ts";
import { checkedClock, type Clock, clockOf } from "../../internal/clock.ts";
import { type Report, reporterOf } from "../_reporter.ts";
import { type StaleWindows, staleWindowsOf } from "../_ttl.ts";
import { memoryStore } from "../memory_store.ts";
import { Link } from "./link.ts";
import { LocalCopies } from "./local_copies.ts";
import type { SharedCacheOptions } from "./options.ts";
import type { SharedCacheStats } from "./stats.ts";
import { Tags } from "./tags.ts";

/** The store and the local copies of one `SharedCache`, with the settings that its parts share. */
export interface Tiers {
  readonly link: Link;
  readonly tags: Tags;
  readonly local: LocalCopies | undefined;
  readonly prefix: string;
  readonly canClear: boolean;
  readonly stale: StaleWindows;
  /** The clock for times that are stored, which all processes must share. */
  readonly date: Clock;
  /** The clock for durations within this process. */
  readonly clock: Clock;
  /** Whether entries carry their expiry, because the store's own expiry is not enough. */
  readonly isDated: boolean;
  readonly stats: SharedCacheStats;
  readonly report: Report<string | undefined>;
}

/** Checks the options about the store and the local copies, and sets both up. */
export function createTiers(action: string, options: SharedCacheOptions): Tiers {
  const { now } = options;
  const clock = clockOf(action, now);
  const date = now ? checkedClock(action, now) : (): number => Date.now();
  const { store = memoryStore({ now }), prefix = "", timeout = 5000, failOpen = false } = options;
  const methods = ["get", "set", "delete", "compareAndSet"] as const;
  if (methods.some((method) => typeof store?.[method] !== "function")) {
    refuse(action, "store", "a store, such as redisStore(client)", store);
  }
  checkKey(action, "prefix", prefix);
  checkDuration(action, "timeout", timeout);
  checkBoolean(action, "failOpen", failOpen);
  const stale = staleWindowsOf(action, options);
  const report = reporterOf(action, options.onError);
  const stats = { hits: 0, localHits: 0, misses: 0, loads: 0, errors: 0 };
  const local = options.local === undefined
    ? undefined
    : new LocalCopies(action, prefix, options.local, now, date);
  const onLost = (error: unknown): void => {
    stats.errors++;
    report(error, undefined);
  };
  const prepare = local && ((proceed: () => void) => local.watch(store, onLost, proceed));
  const onAway = (): void => local?.dropAll();
  const link = new Link({ store, prefix, timeout, failOpen, report, stats, prepare, onAway });
  const tags = new Tags(link, prefix, date);
  const canClear = typeof store.clear === "function";
  const isDated = stale.grace > 0 || now !== undefined;
  return { link, tags, local, prefix, canClear, stale, date, clock, isDated, stats, report };
}

/** UTF-8 turns every lone surrogate into one character, so such keys would collide in Redis. */
export function checkKey(action: string, name: string, key: string): void {
  checkString(action, name, key);
  if (/\p{Surrogate}/u.test(key)) refuse(action, name, "well-formed text", key, "string");
}
