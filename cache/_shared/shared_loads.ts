import { ParseError } from "../../errors/parse_error.ts";
import { toJsonText } from "../../internal/json_text.ts";
import { onAbort } from "../../internal/on_abort.ts";
import { type LoadControl, Loads, type LoadTask } from "../_loads.ts";
import { runLoader } from "../_run_loader.ts";
import { ttlFor } from "../_ttl.ts";
import type { Entries, Found } from "./entries.ts";
import { Entry, NO_TAGS } from "./format.ts";
import { type Lease, Leases } from "./leases.ts";
import type { KeyCall } from "./link.ts";
import type { Tiers } from "./tiers.ts";

/** What a call of `getOrLoad` asks for. */
export interface LoadRequest {
  readonly loader: (signal: AbortSignal) => unknown;
  readonly ttl: number | ((value: never) => number);
  readonly tags: readonly string[];
  readonly timeout: number;
}

interface Task extends LoadRequest, LoadTask<Entry | undefined> {
  /** What its callers count as, once the store has been read. */
  outcome?: "hits" | "misses";
  hasCalledLoader?: boolean;
  /** The loader's lease: `null` if it was refused one, and `undefined` if the store failed. */
  lease?: Lease | null | undefined;
}

const OUTDATED = "outdated";

/** The loads and refreshes of one `SharedCache`. Each caller copies the resulting entry. */
export class SharedLoads {
  readonly #loads = new Loads<string, Entry | undefined, Task>();
  readonly #refreshes = new Loads<string, Entry | undefined, Task>();
  readonly #tiers: Tiers;
  readonly #entries: Entries;
  readonly #leases: Leases;
  readonly #singleLoad: boolean;

  constructor(tiers: Tiers, entries: Entries, singleLoad: boolean) {
    this.#tiers = tiers;
    this.#entries = entries;
    this.#leases = new Leases(tiers, entries);
    this.#singleLoad = singleLoad;
  }

  /** Resolves to the entry of a key, from the store, a load under way, or one of its own. */
  async join(call: KeyCall, request: LoadRequest): Promise<Entry | undefined> {
    const { key, signal } = call;
    let task = this.#loads.taskOf(key);
    try {
      if (task) {
        const entry = await this.#joinLate(call, this.#createTask(call, request), task);
        if (entry !== OUTDATED) return entry;
        signal?.throwIfAborted();
        if (this.#loads.taskOf(key) === task) this.#loads.forget(key);
      }
      // Any load that is under way here began after this call, so its result is current.
      const own = this.#createTask(call, request);
      task = this.#loads.taskOf(key) ?? own;
      return await this.#loads.join(key, signal, own);
    } finally {
      if (task?.outcome) this.#tiers.stats[task.outcome]++;
    }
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

  #createTask(call: KeyCall, request: LoadRequest): Task {
    const task: Task = {
      ...request,
      run: (control) => this.#lookUp({ ...call, signal: control.signal }, task, control),
    };
    return task;
  }

  /**
   * Joins a load that began before this call. Another process may have changed the key in between,
   * so this gives `OUTDATED` unless the load's result is known to be current.
   */
  async #joinLate(
    call: KeyCall,
    own: Task,
    running: Task,
  ): Promise<Entry | undefined | typeof OUTDATED> {
    const { key, signal } = call;
    if (!running.hasCalledLoader) {
      // A loader that starts from here on is current. A reply from the store may not be.
      try {
        const entry = await this.#loads.join(key, signal, own);
        return running.hasCalledLoader ? entry : OUTDATED;
      } catch (error) {
        if (error instanceof ParseError && !running.hasCalledLoader) return OUTDATED;
        throw error;
      }
    }
    const stay = new AbortController();
    const unwatch = onAbort(signal, () => stay.abort(signal!.reason));
    // Join before the check, so that the load is not aborted meanwhile for lack of callers.
    const result = this.#loads.join(key, stay.signal, own);
    result.catch(() => {});
    try {
      const isCurrent = await this.#isStillCurrent(call, running);
      return isCurrent || this.#tiers.link.isClosed ? await result : OUTDATED;
    } finally {
      unwatch();
      stay.abort();
    }
  }

  /** Whether nothing has changed the key since the loader started. A failing store cannot tell. */
  async #isStillCurrent(call: KeyCall, { lease }: Task): Promise<boolean> {
    if (!lease) return lease === undefined;
    return await this.#tiers.link.tolerate(call, () => this.#leases.holds(call, lease)) ?? true;
  }

  async #lookUp(call: KeyCall, task: Task, control: LoadControl): Promise<Entry | undefined> {
    const entries = this.#entries;
    const { whileRevalidate, ifError } = this.#tiers.stale;
    const found = await this.#tiers.link.tolerate(call, () => entries.readOne(call));
    if (found && entries.isWithin(found.entry, whileRevalidate)) {
      task.outcome = "hits";
      const isStale = !entries.isWithin(found.entry, 0);
      if (isStale && control.isCurrent() && !this.#tiers.link.isClosed) {
        this.#refresh(call, found, task);
      }
      return found.entry;
    }
    task.outcome = "misses";
    try {
      return await this.#load(call, found, task, control);
    } catch (error) {
      if (!entries.isWithin(found?.entry, ifError)) throw error;
      // Read again, since the old value may have been deleted during the load.
      const reread = this.#tiers.link.tolerate(call, () => entries.readOne(call));
      const old = (await reread.catch(() => {}))?.entry;
      if (!entries.isWithin(old, ifError)) throw error;
      this.#tiers.report(error, call.key);
      return old;
    }
  }

  #refresh(call: KeyCall, found: Found, request: LoadRequest): void {
    const task: Task = {
      ...request,
      run: (control) => this.#load({ ...call, signal: control.signal }, found, task, control),
    };
    this.#refreshes.refresh(call.key, task, (error) => this.#tiers.report(error, call.key));
  }

  /** `found` is `undefined` if the store is unavailable. */
  async #load(
    call: KeyCall,
    found: Found | undefined,
    task: Task,
    control: LoadControl,
  ): Promise<Entry | undefined> {
    const link = this.#tiers.link;
    const leases = this.#leases;
    const isKept = typeof task.ttl !== "number" || this.#entries.lifeOf(task.ttl) > 0;
    // Waiting for another process is pointless if the result is not stored.
    const terms = { ...task, isExclusive: this.#singleLoad && isKept };
    const lease = found &&
      await link.tolerate(
        call,
        async () => await leases.acquire(call, found, terms, control) ?? null,
      );
    if (lease instanceof Entry) return lease;
    if (!lease && control.isBackground) return undefined;
    task.lease = lease;
    task.hasCalledLoader = true;

    const settle = async (step: (lease: Lease) => Promise<void>): Promise<void> => {
      if (!lease) return;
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
      if (!control.signal.aborted) this.#tiers.stats.errors++;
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
