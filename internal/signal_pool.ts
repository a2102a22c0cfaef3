import { hostModule } from "./host_module.ts";

/**
 * How many calls get the same signal. The bound keeps each list of listeners short, since runtimes
 * search it on every change, and lets go of listeners that calls never remove.
 */
const CALLS_PER_SIGNAL = 256;

/** A signal on loan from a {@linkcode SignalPool}. */
export interface Lease {
  readonly controller: AbortController;
  readonly signal: AbortSignal;
  borrowers: number;
}

/**
 * Lends signals to calls that are aborted together or not at all. An `AbortController` costs
 * microseconds on Node, many times the rest of a call's bookkeeping, so calls share them.
 */
export class SignalPool {
  #shared: Lease | undefined;
  #loansLeft = 0;
  /** Leases other than `#shared` that are still on loan. */
  readonly #others = new Set<Lease>();

  /** Lends a signal. An `exclusive` one goes to no other call, and so can be aborted alone. */
  acquire(exclusive: boolean): Lease {
    if (exclusive) {
      const lease = createLease(1);
      this.#others.add(lease);
      return lease;
    }
    if (this.#loansLeft === 0) {
      if (this.#shared?.borrowers) this.#others.add(this.#shared);
      this.#shared = createLease(0);
      this.#loansLeft = CALLS_PER_SIGNAL;
      allowManyListeners(this.#shared.signal);
    }
    this.#loansLeft--;
    this.#shared!.borrowers++;
    return this.#shared!;
  }

  /** Takes back the signal of a call that has ended. */
  release(lease: Lease): void {
    if (--lease.borrowers === 0 && lease !== this.#shared) this.#others.delete(lease);
  }

  /** Aborts every signal that is on loan. */
  abort(reason: unknown): void {
    const leases = [...this.#others];
    if (this.#shared?.borrowers) leases.push(this.#shared);
    this.#loansLeft = 0;
    for (const { controller } of leases) controller.abort(reason);
  }
}

/** More than a pool's, since the calls that take it are cheap, and few of them listen. */
const CALLS_PER_SPARE = 1024;

let spare: AbortSignal | undefined;
let spareLoans = 0;

/** A signal for a callback that expects one, where nothing can abort it. */
export function neverAborted(): AbortSignal {
  if (spareLoans-- === 0) {
    spare = new AbortController().signal;
    spareLoans = CALLS_PER_SPARE - 1;
    allowManyListeners(spare);
  }
  return spare!;
}

function createLease(borrowers: number): Lease {
  const controller = new AbortController();
  return { controller, signal: controller.signal, borrowers };
}

interface Events {
  setMaxListeners(max: number, target: EventTarget): void;
}

/** Node 20 takes an eleventh listener for a leak. */
function allowManyListeners(signal: AbortSignal): void {
  try {
    hostModule<Events>("events")?.setMaxListeners?.(Infinity, signal);
  } catch {
    // Node refuses the signals of a simulated DOM, and never warns about them either.
  }
}
