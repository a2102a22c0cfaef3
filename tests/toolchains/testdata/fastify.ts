import Fastify from "fastify";
import { createLogger, type Logger } from "../../../log/mod.ts";

Fastify({ loggerInstance: createLogger() }).get("/", (request) => request.log.fatal("Down"));

const noop = (): void => {};
const double: Logger = { debug: noop, info: noop, warn: noop, error: noop, child: () => double };
export const named: ReturnType<typeof createLogger> = double;
