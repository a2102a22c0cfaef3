import { pipe } from "../../function/mod.ts";
import { typeOf } from "./expect.ts";

declare const text: string;
const wrap = <T>(value: T): T[] => [value];
const double = (n: number): number => n * 2;

typeOf(pipe(text)).is<string>();
typeOf(pipe(text, (t) => t.length, double, wrap)).is<number[]>();
typeOf(pipe(text, Number, String, Number, String, Number, String, Number, String, Number, wrap))
  .is<number[]>();
typeOf(pipe(text.length, ...[double, double].slice())).is<number>();
typeOf(pipe(Promise.resolve(1), wrap)).is<Promise<number>[]>();
// @ts-expect-error A step must take what the one before it gives.
pipe(text, (t: string) => t.trim(), double);
