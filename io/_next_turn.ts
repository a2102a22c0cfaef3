/**
 * Gives the event loop a turn, on every runtime. A message is preferred to a timer, which a test
 * may have faked, and which a browser delays in a hidden tab.
 */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel === "undefined") return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
