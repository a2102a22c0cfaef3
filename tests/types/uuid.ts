import { generateUuid, type GenerateUuidOptions, type Uuid, uuidVersion } from "../../uuid/mod.ts";
import { typeOf } from "./expect.ts";

declare const options: Parameters<typeof generateUuid>[0];
typeOf(options).is<GenerateUuidOptions | undefined>();
typeOf(generateUuid(options)).is<Uuid>();
typeOf(generateUuid({ version: 5, namespace: "url", name: Uint8Array.of(1) })).is<Uuid>();
typeOf(uuidVersion(generateUuid())).is<number>();
// @ts-expect-error Version 5 needs a namespace and a name.
generateUuid({ version: 5 });
// @ts-expect-error No other version takes them.
generateUuid({ namespace: "url", name: "a" });
