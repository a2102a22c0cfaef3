import { mean, median, parseBytes, percentile, sum } from "../../number/mod.ts";
import { typeOf } from "./expect.ts";

typeOf(sum([1, 2] as const)).is<number>();
typeOf(mean(new Set([1]))).is<number>();
typeOf(median(new Float64Array())).is<number>();
typeOf(percentile([1], 50, { interpolate: true })).is<number>();
typeOf(parseBytes("1 kB", { binary: true })).is<number>();
// @ts-expect-error: not all are numbers
sum([1, null]);
