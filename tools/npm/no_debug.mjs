// @ts-check

/** Stands for the `debug` package in a converted dependency. */
export default function createDebug() {
  return () => {};
}
