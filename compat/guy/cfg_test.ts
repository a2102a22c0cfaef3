import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { test } from "node:test";
import { cfg, lft } from "./mod.ts";

const { configure_with_types } = cfg;

class Bare {
  constructor(...args) {
    configure_with_types(this, ...args);
  }
}

class Oven extends Bare {
  static C = lft.freeze({
    defaults: { constructor_cfg: { heat: 180, mode: "fan", timer: { minutes: 5, bell: true } } },
  });

  static declare_types(self) {
    self.types.declare("constructor_cfg", {
      tests: {
        "is an object"(x) {
          return this.isa.object(x);
        },
        "heat is at most 250": (x) => x.heat <= 250,
      },
    });
    self.types.validate.constructor_cfg(self.cfg);
    self.types.declare("safe_heat", { tests: { "is within cfg": (x) => x <= self.cfg.heat } });
    return "ignored";
  }
}

test("configure_with_types() needs nothing from the class", () => {
  const [a, b] = [new Bare(), new Bare({ size: 2 }, null)];
  assert.deepEqual([{ ...a }, { ...b }], [{ cfg: {} }, { cfg: { size: 2 } }]);
  assert.notEqual(a.types, b.types);
  assert.equal(typeof a.types.validate, "function");
  const orphan = Object.create(null);
  configure_with_types(orphan, null);
  assert.deepEqual(orphan.cfg, {});
});

test("configure_with_types() lays cfg over the defaults, key by key", () => {
  assert.deepEqual(new Oven().cfg, Oven.C.defaults.constructor_cfg);
  assert.deepEqual(new Oven({ heat: 90, timer: { minutes: 1 } }).cfg, {
    heat: 90,
    mode: "fan",
    timer: { minutes: 1 },
  });
  assert.deepEqual([new Oven({ mode: null }).cfg.mode, new Oven({ mode: undefined }).cfg.mode], [
    null,
    undefined,
  ]);
});

test("configure_with_types() freezes a copy, and not the caller's objects", () => {
  const given = { racks: [{ level: 1 }], events: new EventEmitter() };
  const { cfg } = new Bare(given);
  assert.ok([cfg, cfg.racks, cfg.racks[0]].every(Object.isFrozen));
  assert.ok(![given, given.racks, given.events].some(Object.isFrozen));
  assert.equal(cfg.events, given.events);
});

test("configure_with_types() lets declare_types validate, and build on cfg", () => {
  assert.throws(() => new Oven({ heat: 300 }), /constructor_cfg.*"heat is at most 250"/);
  const [low, high] = [new Oven({ heat: 50 }), new Oven()];
  assert.deepEqual([low.types.isa.safe_heat(99), high.types.isa.safe_heat(99)], [false, true]);
});

test("configure_with_types() uses the caller's own types, whatever they are", () => {
  const types = { seen: [] };
  class Custom extends Bare {
    static declare_types(self) {
      self.types.seen.push([this, self.cfg]);
    }
  }
  const custom = new Custom({ n: 1 }, types);
  assert.equal(custom.types, types);
  assert.deepEqual([types.seen, Object.keys(custom)], [[[Custom, { n: 1 }]], ["cfg"]]);
});

test("configure_with_types() may be called again, as by a subclass", () => {
  const bare = new Bare({ n: 1 });
  configure_with_types(bare, { n: 2 });
  assert.deepEqual(bare.cfg, { n: 2 });
});

test("configure_with_types() takes __proto__ as data, and refuses bad arguments", () => {
  const { cfg } = new Bare(JSON.parse('{"__proto__": {"x": 1}}'));
  assert.deepEqual([Object.keys(cfg), cfg.x], [["__proto__"], undefined]);
  assert.throws(() => new Bare("fast"), /"cfg" must be an object, got "fast"/);
  assert.throws(() => configure_with_types(), /"self" must be an object/);
});
