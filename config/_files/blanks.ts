// In YAML, a section whose keys are all commented out reads as `null`, which would turn off all of
// its defaults. The format notes such keys here, so that what it gives stays plain YAML.

const blanks = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/** Notes that the `null` at this key was not written out. */
export function noteBlank(holder: object, key: string): void {
  blanks.set(holder, (blanks.get(holder) ?? new Set<string>()).add(key));
}

/** Whether the key was written without a value. */
export function isBlank(holder: object, key: string): boolean {
  return blanks.get(holder)?.has(key) ?? false;
}
