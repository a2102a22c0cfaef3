import { wrapError } from "../../errors/wrap_error.ts";
import { startTimer } from "../../internal/timer.ts";
import { overlap } from "../_watchers.ts";
import type { CacheStoreWatcher } from "../types.ts";
import { type Driver, type Listener, toText } from "./driver.ts";
import { CHANGED, CLEARED, FULL_NAME, startingWith } from "./scripts.ts";

const FIRST_DELAY = 50;
const LONGEST_DELAY = 2000;

/**
 * Tells a watcher what writers other than `self` announce about a prefix, and returns the function
 * that stops this. A lost connection is replaced here and not by the client, which would not say
 * when it is subscribed again.
 */
export function subscribe(
  driver: Driver,
  self: string,
  prefix: string,
  watcher: CacheStoreWatcher,
): () => void {
  let stop: () => void;
  let delay = FIRST_DELAY;
  let isReported = false;

  const attempt = async (): Promise<void> => {
    let listener: Listener | undefined;
    let isOver = false;
    const end = stop = (): void => {
      isOver = true;
      listener?.close();
    };
    const onLost = (cause?: unknown): void => {
      if (isOver) return;
      end();
      stop = startTimer(attempt, delay, true);
      delay = Math.min(delay * 2, LONGEST_DELAY);
      if (isReported) return;
      isReported = true;
      const error = cause instanceof Error ? cause : new Error("the connection was lost");
      watcher.onLost(wrapError("Cannot follow changes in Redis, so no local copy is kept", error));
    };
    try {
      const full = toText(await driver.run(FULL_NAME, [prefix], []))!;
      if (isOver) return;
      listener = driver.listen!(onLost);
      await listener.start([startingWith(CHANGED + full), CLEARED], (channel, message) => {
        if (channel === CLEARED) {
          if (overlap(message, full)) watcher.onChange(undefined);
        } else if (message !== self) {
          watcher.onChange(prefix + channel.slice(CHANGED.length + full.length));
        }
      });
    } catch (error) {
      onLost(error);
    }
    if (isOver) return;
    delay = FIRST_DELAY;
    isReported = false;
    watcher.onReady();
  };
  attempt();
  return () => stop();
}
