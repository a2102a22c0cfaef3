/**
 * Resolves in a later turn of the event loop, after every promise reaction that is pending now. It
 * uses a message where it can, because a test's fake timers would hold a timer back for good.
 */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== "function") return void setTimeout(resolve, 0);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      port2.close();
      resolve();
    };
    port2.postMessage(0);
  });
}
