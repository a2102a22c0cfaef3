import {
  incrementVersion,
  isVersion,
  maxSatisfying,
  minSatisfying,
  parseVersion,
  type VersionText,
} from "../../semver/mod.ts";
import { typeOf } from "./expect.ts";

declare const value: unknown;
declare const text: string;
if (isVersion(value)) typeOf(value).is<VersionText>();
if (!isVersion(text)) typeOf(text).is<string>();

typeOf(parseVersion(text).prerelease).is<(string | number)[]>();
typeOf(maxSatisfying(["1.0.0", "2.0.0"] as const, "*")).is<"1.0.0" | "2.0.0" | undefined>();
typeOf(minSatisfying([text], "*")).is<string | undefined>();
typeOf(incrementVersion(text, "prerelease", { identifier: "rc" })).is<string>();
// @ts-expect-error There is no such part.
incrementVersion(text, "micro");
