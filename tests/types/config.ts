import { z } from "zod";
import { loadConfig, watchConfig } from "../../config/mod.ts";

const env = Deno.env;
const schema = z.object({ port: z.number() });

export const ports: (() => number)[] = [
  () => loadConfig({ defaults: { port: 80 }, env }).value.port,
  () => loadConfig({ schema, env }).value.port,
  () => watchConfig({ defaults: { port: 80 }, env }, (next) => next.value.port).current.value.port,
  () => watchConfig({ schema, env }, (next) => next.help()).current.value.port,
];

// @ts-expect-error: an override must have the type of its default.
export const wrong = (): unknown => loadConfig({ defaults: { a: 1 }, overrides: { a: "" }, env });
