import { hostModule } from "../internal/host_module.ts";

/**
 * Gives the event loop a turn, on every runtime. A timer is the last choice, because a test may
 * have faked it, and a browser delays it in a hidden tab.
 */
export function nextTurn(): Promise<void> {
  const timers = hostModule<{ scheduler: { yield?(): Promise<void> } }>("node:timers/promises");
  return timers?.scheduler?.yield?.() ?? new Promise((resolve) => {
    if (typeof MessageChannel === "undefined") return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
