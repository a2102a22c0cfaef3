import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { fc } from "../tests/support/property.ts";
import { anyValue, innermost, nested } from "../tests/support/shapes.ts";
import { deepClone } from "./deep_clone.ts";
import { deepFreeze } from "./deep_freeze.ts";
import { update } from "./update.ts";

test("update() shares untouched branches, and neither changes nor freezes the base", () => {
  const base = { a: { n: 1 }, b: { n: 2 } };
  const result = update(base, (draft) => draft.a.n += draft.b.n);
  assert.deepEqual([result, base], [{ a: { n: 3 }, b: { n: 2 } }, { a: { n: 1 }, b: { n: 2 } }]);
  assert.equal(result.b, base.b);
  assert.ok(![base, base.b, result].some(Object.isFrozen));
});

test("update() returns the base when nothing changed", () => {
  const base = { n: NaN, list: [{}], at: new Date(1), map: new Map([[1, {}]]), set: new Set([{}]) };
  const result = update(base, (draft) => {
    const { list } = draft;
    Object.assign(draft, { n: NaN, list });
    delete draft.missing;
    JSON.stringify([draft, ...draft.map, ...draft.set]);
  });
  assert.equal(result, base);
});

const EDITS = [
  (target, value, key) => Array.isArray(target) ? target.push(value) : target[key] = value,
  (target, _, key) => Array.isArray(target) ? target.shift() : delete target[key],
  (target, value) => Array.isArray(target) && target.splice(1, 1, value, 0),
  (target) => Array.isArray(target) && target.reverse(),
  (target) => Array.isArray(target) && (target.length = Math.min(1, target.length)),
  (target) =>
    Array.isArray(target)
      ? target.unshift({ moved: target.pop() })
      : target.a = [target.b, delete target.b],
];

function applyEdit(root, { steps, kind, key, value }) {
  let target = root;
  for (const step of steps) {
    const isCollection = target instanceof Map || target instanceof Set;
    const inside = (isCollection ? [...target.values()] : Object.values(target))
      .filter((item) => typeof item === "object" && item !== null && !(item instanceof RegExp));
    target = inside[step % inside.length] ?? target;
  }
  if (target instanceof Date) target.setTime(kind);
  else if (target instanceof Uint8Array) target.fill(kind);
  else if (target instanceof Map) kind ? target.set(key, deepClone(value)) : target.clear();
  else if (target instanceof Set) {
    kind ? target.add(deepClone(value)) : target.delete([...target][0]);
  } else EDITS[kind](target, deepClone(value), key);
}

test("update() agrees with cloning and then mutating", () => {
  const edit = fc.record({
    steps: fc.array(fc.nat(5), { maxLength: 4 }),
    kind: fc.nat(EDITS.length - 1),
    key: fc.constantFrom("a", "b", "c"),
    value: anyValue,
  });
  const check = fc.property(fc.array(anyValue), fc.array(edit), (base, edits) => {
    const [before, expected] = [deepClone(base), deepClone(base)];
    for (const edit of edits) applyEdit(expected, edit);
    const result = update(
      deepFreeze(base),
      (draft) => edits.forEach((edit) => applyEdit(draft, edit)),
    );
    // structuredClone refuses a proxy, and so finds any draft left behind.
    assert.deepEqual(structuredClone(result), structuredClone(expected));
    assert.deepEqual(base, before);
  });
  fc.assert(check, { numRuns: 1500 });
});

test("update() takes drafts out of the new objects that hold them", () => {
  const base = { item: { n: 1 }, other: { n: 1 }, index: new Map() };
  const result = update(base, (draft) => {
    const { item, other } = draft;
    draft.all = { list: [item], set: new Set([other]), map: new Map([[item, other]]) };
    draft.all.self = draft.all;
    draft.index.set("item", item);
    item.n = 2;
  });
  assert.ok(result.all.list[0] === result.item && result.index.get("item") === result.item);
  assert.ok(result.all.set.has(base.other) && result.all.map.get(result.item) === base.other);
});

test("update() edits maps and sets, and shares their untouched members", () => {
  const [kept, dropped] = [{ n: 0 }, { n: 0 }];
  const base = { map: new Map([["a", { n: 1 }], ["b", kept]]), set: new Set([kept, dropped]) };
  const result = update(base, (draft) => {
    draft.map.get("a").n++;
    assert.equal([...draft.set].length, 2);
    draft.set.delete(dropped);
  });
  assert.deepEqual([result.map.get("a").n, base.map.get("a").n, base.set.size], [2, 1, 2]);
  assert.ok(result.map.get("b") === kept && result.set.has(kept) && result.set.size === 1);
  assert.deepEqual(Reflect.ownKeys(result.map), []);
});

test("update() runs the methods, getters and setters of a class on the draft", () => {
  class Cart {
    lines = [{ count: 1 }];
    get first() {
      return this.lines[0];
    }
    set size(size) {
      this.lines.length = size;
    }
  }
  const base = new Cart();
  const result = update(base, (draft) => {
    draft.first.count++;
    draft.note = draft.first;
    draft.size = 0;
  });
  assert.ok(result instanceof Cart);
  assert.deepEqual({ ...result }, { lines: [], note: { count: 2 } });
  assert.deepEqual(base, new Cart());
});

test("update() drops the edits of a branch that was replaced", () => {
  const base = { at: new Date(1), a: { n: 1 }, list: [{ n: 1 }] };
  const result = update(base, (draft) => {
    const [a, item] = [draft.a, draft.list[0]];
    draft.at.setTime(2);
    Object.assign(draft, { at: base.at, a: null });
    draft.list.length = 0;
    a.n = item.n = 2;
  });
  assert.deepEqual(result, { at: new Date(1), a: null, list: [] });
});

test("update() can be nested", () => {
  const base = { inner: { a: { n: 1 }, b: { n: 1 } } };
  const result = update(base, (draft) => {
    draft.inner = update(draft.inner, (inner) => inner.a.n++);
  });
  assert.deepEqual(structuredClone(result), { inner: { a: { n: 2 }, b: { n: 1 } } });
  assert.equal(result.inner.b, base.inner.b);
});

test("update() takes __proto__ as data", () => {
  const result = update({}, (draft) => {
    assert.equal(draft["__proto__"], undefined);
    draft["__proto__"] = { a: 1 };
  });
  assert.deepEqual([JSON.stringify(result), result.a], ['{"__proto__":{"a":1}}', undefined]);
});

test("update() handles cycles and 100,000 levels", () => {
  const cycle = { n: 1 };
  cycle.self = cycle;
  assert.deepEqual([update(cycle, (draft) => draft.self.n++).self.n, cycle.n], [2, 1]);
  const base = nested({ n: 1 });
  const result = update(base, (draft) => innermost(draft).n++);
  assert.deepEqual([innermost(result), innermost(base)], [{ n: 2 }, { n: 1 }]);
});

test("update() shows a draft's content to a console", () => {
  update({ n: 1 }, (draft) => {
    draft.n = 2;
    assert.match(inspect(draft), /n: 2/);
    assert.ok("n" in draft);
  });
});

test("update() refuses what it cannot do safely", () => {
  let leaked;
  update({ n: 1 }, (draft) => leaked = draft);
  assert.throws(() => leaked.n = 2, /after its recipe returned/);
  assert.throws(() => update({}, async (draft) => draft.n = await 1), /must be synchronous/);
  assert.throws(() => update({}, Object.freeze), /cannot be frozen/);
  assert.throws(() => update({}, (draft) => Object.setPrototypeOf(draft, null)), /prototype/);
  assert.throws(() => update({ a: {} }, (d) => d.b = Object.freeze([d.a])), /frozen object holds/);
  assert.throws(() => update(7, () => {}), /"base" must be/);
  assert.throws(() => update({}), /"recipe" must be a function/);
});

test("update() refuses a recipe that returns a copy in place of editing", () => {
  const base = { n: 1, next: { n: 2, next: null } };
  assert.throws(() => update(base, (draft) => ({ ...draft, n: 2 })), /must edit the draft/);
  assert.equal(update(base, (draft) => draft.next ??= { n: 0, next: null }), base);
  assert.equal(update(base, (draft) => draft.next = base.next), base);
  assert.equal(update(base, (draft) => draft.next = { n: 3, next: null }).next.n, 3);
});
