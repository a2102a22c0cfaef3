import {
  batch,
  type Batched,
  CircuitBreaker,
  KeyedMutex,
  Mutex,
  type Permit,
  RateLimiter,
  Semaphore,
} from "../../async/mod.ts";
import { typeOf } from "./expect.ts";

const breaker = new CircuitBreaker({ failures: 1, resetAfter: 1 });
typeOf(breaker.state).is<"closed" | "open" | "half-open">();
typeOf(breaker.run((signal) => Promise.resolve(signal))).is<Promise<AbortSignal>>();
// @ts-expect-error The state only follows from the calls.
breaker.state = "open";

typeOf(new Semaphore(2).run(() => Promise.resolve(1))).is<Promise<number>>();
typeOf(new Mutex().run((signal) => signal.aborted)).is<Promise<boolean>>();
typeOf(new Mutex().acquire()).is<Promise<Permit>>();
(await new Semaphore(2).acquire()) satisfies Disposable;

const accounts = new KeyedMutex<string>();
typeOf(accounts.run("a", () => [1])).is<Promise<number[]>>();
// @ts-expect-error The keys are strings.
accounts.run(1, () => {});

const limiter = new RateLimiter<string>({ count: 1, interval: 1 });
typeOf(limiter.tryTake()).is<{ ok: boolean; retryAfter: number }>();
typeOf(limiter.take("a")).is<Promise<void>>();
// @ts-expect-error The options come after the key.
limiter.take({ signal: AbortSignal.abort() });

const load = batch((ids: readonly number[]) => Promise.resolve(ids.map(String)));
typeOf(load).is<Batched<number, string>>();
typeOf(load(1, { signal: AbortSignal.abort() })).is<Promise<string>>();
typeOf([1, 2].map(load)).is<Promise<string>[]>();
typeOf(batch((ids: string[]) => ids.map(() => load(1)))("a")).is<Promise<string>>();
// @ts-expect-error The keys are numbers.
load("1");
