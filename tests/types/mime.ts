import { contentType, formatMediaType, parseMediaType } from "../../mime/mod.ts";
import { typeOf } from "./expect.ts";

const parsed = parseMediaType("text/plain");
typeOf(parsed).is<{ type: string; parameters: Record<string, string> }>();
typeOf(formatMediaType(parsed)).is<string>();
typeOf(formatMediaType({ type: "a/b", parameters: { c: undefined } } as const)).is<string>();
typeOf(contentType("a.txt")).is<string | undefined>();
// @ts-expect-error Values are text.
formatMediaType({ type: "a/b", parameters: { q: 1 } });
