import { toJsonText } from "../../internal/json_text.ts";
import { onAbort } from "../../internal/on_abort.ts";
import { type LoadControl, Loads, type LoadTask } from "../_loads.ts";
import type { Report } from "../_reporter.ts";
import { runLoader } from "../_run_loader.ts";
import { type StaleWindows, ttlFor } from "../_ttl.ts";
import type { Entries, Found, Tiers } from "./entries.ts";
import { Entry, NO_TAGS } from "./format.ts";
import { type Lease, Leases } from "./leases.ts";
import type { KeyCall, Link } from "./link.ts";

/** What a call of `getOrLoad` asks for. */
export interface LoadRequest {
  readonly loader: (signal: AbortSignal) => unknown;
  readonly ttl: number | ((value: never) => number);
  readonly tags: readonly string[];
  readonly timeout: number;
}

interface Task extends LoadRequest, LoadTask<Entry | undefined> {
  /** Set from just before the loader starts. */
  lease?: Lease | undefined;
}

interface Settings {
  readonly stale: StaleWindows;
  readonly singleLoad: boolean;
  readonly report: Report<string>;
}

/** The loads and refreshes of one `SharedCache`. Their result is an entry, for each to copy. */
export class SharedLoads {
  readonly #loads = new Loads<string, Entry | undefined, Task>();
  readonly #refreshes = new Loads<string, Entry | undefined, Task>();
  readonly #link: Link;
  readonly #entries: Entries;
  readonly #leases: Leases;
  readonly #settings: Settings;

  constructor(tiers: Tiers, entries: Entries, settings: Settings) {
    this.#link = tiers.link;
    this.#entries = entries;
    this.#leases = new Leases(tiers, entries, settings.singleLoad);
    this.#settings = settings;
  }

  /** Resolves to the entry of a key, from the store, a load under way, or one of its own. */
  join(call: KeyCall, request: LoadRequest): Promise<Entry | undefined> {
    const task: Task = {
      ...request,
      run: (control) => this.#lookUp({ ...call, signal: control.signal }, task, control),
    };
    const running = this.#loads.taskOf(call.key);
    return running?.lease
      ? this.#joinLate(call, task, running)
      : this.#loads.join(call.key, call.signal, task);
  }

  /** Keeps the result of a key's load out, and later callers from joining it. */
  forget(key: string): void {
    this.#loads.forget(key);
    this.#refreshes.forget(key);
  }

  /** Does `forget` for the loads with a tag, or without one for all. */
  forgetAll(tag?: string): void {
    for (const loads of [this.#loads, this.#refreshes]) {
      loads.forgetWhere((_key, { tags }) => tag === undefined || tags.includes(tag));
    }
  }

  stopRefreshes(): void {
    this.#refreshes.stopRefreshes();
  }

  /** Lets other processes load the keys that this one is loading. */
  releaseLeases(): void {
    this.#leases.releaseAll();
  }

  /**
   * A loader that is running may have read its source before another process deleted the key. A
   * caller who comes after that must not get its result, so the store is asked first.
   */
  async #joinLate(call: KeyCall, task: Task, running: Task): Promise<Entry | undefined> {
    const { key, signal } = call;
    const stay = new AbortController();
    const unwatch = onAbort(signal, () => stay.abort(signal!.reason));
    // At once, so that the load is not aborted meanwhile for lack of callers.
    const result = this.#loads.join(key, stay.signal, task);
    result.catch(() => {});
    try {
      const check = () => this.#leases.holds(call, running.lease!);
      const holds = await this.#link.tolerate(call, check);
      if (holds !== false || this.#link.isClosed) return await result;
    } finally {
      unwatch();
      stay.abort();
    }
    signal?.throwIfAborted();
    if (this.#loads.taskOf(key) === running) this.#loads.forget(key);
    return await this.#loads.join(key, signal, task);
  }

  async #lookUp(call: KeyCall, task: Task, control: LoadControl): Promise<Entry | undefined> {
    const found = await this.#link.tolerate(call, () => this.#entries.readOne(call));
    if (found?.entry?.isWithin(0)) return found.entry;
    const { whileRevalidate, ifError } = this.#settings.stale;
    if (found?.entry?.isWithin(whileRevalidate)) {
      if (control.isCurrent() && !this.#link.isClosed) this.#refresh(call, found, task);
      return found.entry;
    }
    try {
      return await this.#load(call, found, task, control);
    } catch (error) {
      if (!found?.entry?.isWithin(ifError)) throw error;
      // Read again, since the old value may have been deleted during the load.
      const reread = this.#link.tolerate(call, () => this.#entries.readOne(call));
      const old = (await reread.catch(() => {}))?.entry;
      if (!old?.isWithin(ifError)) throw error;
      this.#settings.report(error, call.key);
      return old;
    }
  }

  #refresh(call: KeyCall, found: Found, request: LoadRequest): void {
    const task: Task = {
      ...request,
      run: (control) => this.#load({ ...call, signal: control.signal }, found, task, control),
    };
    this.#refreshes.refresh(call.key, task, (error) => this.#settings.report(error, call.key));
  }

  /** `found` is missing where the store is away. */
  async #load(
    call: KeyCall,
    found: Found | undefined,
    task: Task,
    control: LoadControl,
  ): Promise<Entry | undefined> {
    const link = this.#link;
    const leases = this.#leases;
    const isKept = typeof task.ttl !== "number" || this.#entries.lifeOf(task.ttl) > 0;
    const lease = found && isKept
      ? await link.tolerate(call, () => leases.acquire(call, found, task, control))
      : undefined;
    if (lease instanceof Entry) return lease;
    if (lease === undefined && control.isBackground) return undefined;
    task.lease = lease;

    const settle = async (step: (lease: Lease) => Promise<void>): Promise<void> => {
      if (lease === undefined) return;
      let isSettled = false;
      try {
        await link.tolerate(call, () => step(lease).then(() => isSettled = true));
      } finally {
        if (isSettled) leases.forget(lease);
        else leases.abandon(call, lease);
      }
    };
    let entry: Entry | undefined;
    let life = 0;
    try {
      const value = await runLoader(call.action, task.loader, task.timeout, control);
      if (value !== undefined) {
        const json = toJsonText(call.action, "value", value);
        const ttl = ttlFor(call.action, task.ttl, value as never);
        entry = new Entry(call.action, this.#entries.encode(json, ttl, lease?.tags ?? NO_TAGS));
        life = this.#entries.lifeOf(ttl);
      }
    } catch (error) {
      // The loader's error is the one to report, and a lease that stays expires by itself.
      await settle((lease) => leases.release(call, lease)).catch(() => {});
      throw error;
    }
    await settle((lease) => {
      if (!control.isCurrent()) return leases.release(call, lease);
      return life > 0 ? leases.fulfil(call, lease, entry!, life) : leases.remove(call, lease);
    });
    // A refresh that this load has overtaken must not block the next one.
    if (!control.isBackground) this.#refreshes.forget(call.key);
    return entry;
  }
}
