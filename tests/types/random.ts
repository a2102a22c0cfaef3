import { sampleSize, weightedSample } from "../../random/mod.ts";
import { typeOf } from "./expect.ts";

declare const names: readonly string[];

typeOf(sampleSize(names, 2, { random: Math.random })).is<string[]>();
typeOf(weightedSample(names, (name) => name.length)).is<string | undefined>();
typeOf(weightedSample([{ load: 1 }], (server) => server.load)).is<{ load: number }>();
// @ts-expect-error: a weight is a number
weightedSample(names, (name) => name);
