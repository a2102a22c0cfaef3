import { attempt, type AttemptResult, invariant } from "../../errors/mod.ts";
import { typeOf } from "./expect.ts";

declare const maybe: string | undefined;
invariant(maybe, "Missing");
typeOf(maybe).is<string>();

declare const unknown: unknown;
invariant(typeof unknown === "number", () => new TypeError("No number"));
typeOf(unknown).is<number>();

const result = attempt(() => 1 > 2);
typeOf(result).is<AttemptResult<boolean>>();
if (result.ok) typeOf(result.value).is<boolean>();
else typeOf(result.error).is<unknown>();
// @ts-expect-error There is no value until `ok` is tested.
result.value;

declare const cached: () => number | Promise<string>;
declare const fail: () => never;
typeOf(attempt(() => Promise.resolve(1))).is<Promise<AttemptResult<number>>>();
typeOf(attempt(cached)).is<AttemptResult<number> | Promise<AttemptResult<string>>>();
typeOf(attempt(fail)).is<AttemptResult<never>>();
typeOf(attempt((): unknown => 1)).is<AttemptResult<unknown>>();
typeOf(attempt(() => JSON.parse("1"))).is<AttemptResult<ReturnType<typeof JSON.parse>>>();
