// Never run: it passes if it compiles.

import * as util from "@haversack/util";
import { redisStore } from "@haversack/util/cache/redis";
import createGuts from "@haversack/util/compat/simple-guts";
import { bullmqBackend } from "@haversack/util/workqueue/bullmq";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [Actual]): void;
};
// @ts-expect-error The check itself must be able to fail.
typeOf(JSON.parse("")).is<number>();

interface User {
  id: number;
  name: string;
  role: "admin" | "guest";
  nick?: string;
  manager: number | null;
  tags: readonly string[];
}
declare const user: User;
declare const users: readonly User[];

typeOf(util.pick(user, ["id", "nick"])).is<{ id: number; nick?: string }>();
// @ts-expect-error No such key.
util.pick(user, ["age"]);
typeOf(util.omit({ a: 1, b: "" }, ["a"])).is<{ b: string }>();
typeOf(util.mapValues({ a: 1, b: 2 }, (n) => `${n}`)).is<{ a: string; b: string }>();
typeOf(util.omitNullish(user).id).is<number>();
typeOf(util.omitNullish(user).manager).is<number | undefined>();
typeOf(util.getPath({ user }, "user.tags[0]")).is<string | undefined>();
typeOf(util.getPath({ user }, ["user", "nick"], 0)).is<string | number>();
typeOf(util.update(user, (draft) => draft.tags.push("new"))).is<User>();
typeOf(util.deepFreeze({ list: [1] })).is<{ readonly list: readonly number[] }>();

const merged = util.deepMerge({ db: { host: "", port: 1 }, list: [1] }, null, { db: { port: "" }, list: [""], at: new Date() });
typeOf(merged).is<{ db: { host: string; port: string }; list: string[]; at: Date }>();
typeOf(util.deepMerge({ tls: false, key: null, port: 1 }, { tls: "on", key: "" })).is<{ tls: string; key: string; port: number }>();
typeOf(util.deepMerge({ db: { mode: "dev", port: 1 } } as const, { db: { mode: "live" } } as const)).is<{ db: { mode: "live"; port: 1 } }>();
typeOf(createGuts().extend(true, { tls: false, db: { on: false, port: 1 } }, { tls: "on", db: { on: "" } }).db).is<{ on: string; port: number }>();
declare const given: { port?: number; debug?: boolean } | undefined;
typeOf(util.deepMerge({ port: 1 }, given).port).is<number>();
typeOf(util.deepMerge({ port: 1 }, given!)).is<{ port: number; debug?: boolean }>();

typeOf(util.groupBy(users, "role")).is<Map<"admin" | "guest", User[]>>();
typeOf(util.indexBy(users, (each) => each.name, { duplicates: "stack" })).is<Map<string, User[]>>();
typeOf(util.unique(users, "id")).is<User[]>();
typeOf(await util.mapConcurrent(users, async ({ id }) => id)).is<number[]>();

const config = util.loadConfig({ defaults: { verbose: false, db: { port: 1, hosts: ["a"] } } });
typeOf(config.value.db).is<{ readonly port: number; readonly hosts: readonly string[] }>();
typeOf(config.value.verbose).is<boolean>();
typeOf(config.get("db.port")).is<number>();
typeOf(config.get("db:port")).is<number>();
// @ts-expect-error The value is frozen.
config.value.db.port = 2;

const queue = new util.WorkQueue();
typeOf(queue.add(() => user)).is<Promise<User>>();
typeOf(queue.add(async (signal) => signal.aborted, { timeout: 5 })).is<Promise<boolean>>();

interface Jobs {
  resize: { payload: { width: number }; result: string };
  ping: { payload: null; result: void };
}
const jobs = new util.JobQueue<Jobs>({ backend: bullmqBackend({ name: "jobs", url: "" }) });
typeOf(await (await jobs.add("resize", { width: 1 })).result()).is<string>();
// @ts-expect-error No such job.
jobs.add("crop", { width: 1 });
// @ts-expect-error The payload of another job.
jobs.add("resize", null);
jobs.work({ resize: ({ width }) => width.toFixed(), ping() {} });
// @ts-expect-error The wrong result.
jobs.work({ resize: ({ width }) => width, ping() {} });

declare const client: Parameters<typeof redisStore>[0];
const shared = new util.SharedCache<User>({ store: redisStore(client) });
typeOf(await shared.get("key")).is<User | undefined>();
typeOf(await new util.MemoryCache<number, User>().getOrLoad(1, () => user)).is<User>();
