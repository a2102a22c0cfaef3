import fastifyMerge from "@fastify/deepmerge";
import * as toolkit from "es-toolkit";
import { copy } from "fast-copy";
import { circularDeepEqual, deepEqual as uncheckedDeepEqual } from "fast-equals";
import { Immer } from "immer";
import lodash from "lodash";
import { create } from "mutative";
import { ours } from "../built.ts";
import { below, DOCUMENTS, times, type User, user } from "../data.ts";
import { forEachShape, type Job, type Trial } from "../job.ts";

const deepEqual: Job = {
  floor: 2,
  goal: 3,
  reference: "fast-equals without cycle checks",
  shapes: forEachShape(DOCUMENTS, (text) => {
    const [a, b] = [JSON.parse(text), JSON.parse(text)];
    return {
      contenders: {
        "ours": () => ours.deepEqual(a, b),
        "fast-equals": () => circularDeepEqual(a, b),
        "es-toolkit": () => toolkit.isEqual(a, b),
        "lodash": () => lodash.isEqual(a, b),
        "fast-equals without cycle checks": () => uncheckedDeepEqual(a, b),
      },
    };
  }),
};

const deepClone: Job = {
  floor: 1.1,
  goal: 2,
  shapes: forEachShape(DOCUMENTS, (text) => {
    const value = JSON.parse(text);
    return {
      contenders: {
        "ours": () => ours.deepClone(value),
        "fast-copy": () => copy(value),
        "es-toolkit": () => toolkit.cloneDeep(value),
        "structuredClone": () => structuredClone(value),
      },
    };
  }),
};

const MERGES: Record<string, () => [object, object]> = {
  "settings": () => [
    {
      port: 8080,
      log: { level: "info", format: "json" },
      db: {
        host: "localhost",
        port: 5432,
        pool: { min: 1, max: 10 },
        replicas: ["a", "b"],
      },
      features: { search: true, export: false },
    },
    {
      log: { level: "debug" },
      db: { host: "db", pool: { max: 50 } },
      features: { beta: true },
    },
  ],
  "1,000 records by id": () => {
    const byId = (users: Partial<User>[]): object => lodash.keyBy(users, ({ id }) => `u${id}`);
    const edits = times(500, (n) => lodash.omit(user(n * 3), "tags", "name"));
    return [byId(times(1000, user)), byId(edits)];
  },
  "two lock files": () => {
    const text = DOCUMENTS["a lock file"]!();
    return [JSON.parse(text), JSON.parse(text)];
  },
};

const deepMerge: Job = {
  floor: 1,
  goal: 1.5,
  shapes: forEachShape(MERGES, (pair) => {
    const [a, b] = JSON.parse(JSON.stringify(pair)) as typeof pair;
    // Set to replace arrays, as ours does; its default joins them.
    const fastify = fastifyMerge({
      mergeArray: ({ clone }) => (_, later) => clone(later),
    });
    return {
      contenders: {
        "ours": () => ours.deepMerge(a, b),
        "es-toolkit": () => toolkit.toMerged(a, b),
        "@fastify/deepmerge": () => fastify(a, b),
        "lodash": () => lodash.merge({}, a, b),
      },
    };
  }),
};

type State = { version: number; users: User[] };

function updateTrial(count: number, recipe: (draft: State) => void): Trial {
  const base: State = JSON.parse(
    JSON.stringify({ version: 1, users: times(count, user) }),
  );
  // Freezing is work that the other two skip.
  const { produce } = new Immer({ autoFreeze: false });
  return {
    contenders: {
      ours: () => ours.update(base, recipe),
      immer: () => produce(base, recipe),
      mutative: () => create(base, recipe),
    },
  };
}

const update: Job = {
  floor: 1,
  goal: 1.5,
  shapes: {
    "one deep field": () =>
      updateTrial(10, (draft) => {
        draft.users[3]!.address.geo.lat = 1;
      }),
    "push to 10,000": () => {
      const added = user(0);
      return updateTrial(10_000, (draft) => {
        draft.users.push(added);
        draft.version++;
      });
    },
    "edit 1,000 records": () =>
      updateTrial(1000, (draft) => {
        for (const member of draft.users) member.score++;
      }),
  },
};

const unique: Job = {
  floor: 0.95,
  goal: 1.3,
  shapes: forEachShape<[User[], (item: User) => unknown, { fresh: true }?]>({
    "100 by row id": () => [
      times(100, () => user(below(60))),
      (item) => item.id,
    ],
    "100,000 by row id": () => [
      times(1e5, () => user(below(5e4))),
      (item) => item.id,
    ],
    "100,000 by timestamp": () => [
      times(1e5, () => user(1.7e12 + below(5e4) * 997)),
      (item) => item.id,
    ],
    "100,000 by string": () => [
      times(1e5, () => user(below(5e4))),
      (item) => item.email,
      // A string keeps its hash, and lodash interns it: a second run would measure other work.
      { fresh: true },
    ],
  }, ([items, by, options]) => {
    const json = options && JSON.stringify(items);
    return {
      contenders: {
        "ours": () => ours.unique(items, by),
        "es-toolkit": () => toolkit.uniqBy(items, by),
        "lodash": () => lodash.uniqBy(items, by),
      },
      reset: json === undefined ? undefined : () => items = JSON.parse(json),
    };
  }),
};

export const jobs: Record<string, Job> = {
  deepEqual,
  deepClone,
  deepMerge,
  update,
  unique,
};
