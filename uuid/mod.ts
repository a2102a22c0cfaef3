/**
 * Making, checking and tidying UUIDs.
 *
 * ```ts
 * import { generateUuid, isUuid } from "@haversack/util/uuid";
 * import assert from "node:assert/strict";
 *
 * assert.ok(isUuid(generateUuid({ version: 7 })));
 * ```
 *
 * @module
 */

export * from "./generate_uuid.ts";
export * from "./is_uuid.ts";
export * from "./normalize_uuid.ts";
export * from "./uuid_version.ts";
