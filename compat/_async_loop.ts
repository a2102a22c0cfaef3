import { captureContext } from "../internal/async_context.ts";

/** The parts of a callback-style loop, named as in a `for` statement. */
export interface AsyncLoop {
  /** Asked before every turn: a falsy answer ends the loop. */
  condition: () => unknown;
  /** One turn, which ends when it calls `next`. Further calls of the same `next` do nothing. */
  action: (next: () => void) => void;
  /** Runs after every turn. */
  increment?: (() => void) | undefined;
  /** Runs once, when the condition fails. */
  done?: (() => void) | null | undefined;
}

/**
 * Runs a callback-style loop at a constant stack depth. Where `action` calls `next` before it
 * returns, the following turn starts when it has returned, and not inside `next`. So a loop whose
 * turns are all synchronous is over when this returns. A throw goes to whoever drove that turn.
 * Every turn runs in the async context of this call, whoever calls `next`.
 */
export function asyncLoop({ condition, action, increment, done }: AsyncLoop): void {
  const context = captureContext();
  const resume = (): void => {
    increment?.();
    run();
  };
  const run = (): void => {
    while (condition()) {
      let hasEnded = false;
      let hasReturned = false;
      try {
        action(() => {
          if (hasEnded) return;
          hasEnded = true;
          if (hasReturned) context.runInAsyncScope(resume);
        });
      } finally {
        hasReturned = true;
      }
      if (!hasEnded) return;
      increment?.();
    }
    done?.();
  };
  run();
}
