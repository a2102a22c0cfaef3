import { setTimeout as sleep } from "node:timers/promises";

/** Starts a callback-style call, and gives the callback's arguments. A second call fails it. */
export async function calledBack(start) {
  const calls = [];
  await new Promise((resolve) => start((...args) => resolve(calls.push(args))));
  await sleep(2);
  if (calls.length > 1) throw new Error(`Called back ${calls.length} times`);
  return calls[0];
}

/** Gives the result of a callback-style function, whose error must be `null`. */
export async function resultOf(method, ...args) {
  const [error, result] = await calledBack((callback) => method(...args, callback));
  if (error !== null) throw error ?? new Error("The error is not null");
  return result;
}

/** Gives what a callback-style function passes as its error. */
export async function errorOf(method, ...args) {
  return (await calledBack((callback) => method(...args, callback)))[0];
}

/** Makes a subclass as CoffeeScript 1 does. */
export function oldSubclass(Parent, methods = {}) {
  function Child(...args) {
    return Parent.apply(this, args);
  }
  Child.prototype = Object.assign(Object.create(Parent.prototype), { constructor: Child }, methods);
  return Child;
}
