// How `config` tells `log` which of its objects hold secrets, without marking the objects.

/** What is shown in place of a secret. */
export const REDACTED = "[Redacted]";

let standIns: WeakMap<object, unknown> | undefined;

/** Makes logs show `standIn` wherever they meet `value`. */
export function setStandIn(value: object, standIn: unknown): void {
  (standIns ??= new WeakMap()).set(value, standIn);
}

/** What logs may show of `value`. */
export function standInFor(value: object): unknown {
  return standIns?.get(value) ?? value;
}
