import { Buffer } from "node:buffer";
import pino from "pino";
import { ours } from "../built.ts";
import { forEachShape, type Job } from "../job.ts";

const redact = ["user.password", "headers.authorization"];
const user = { id: 4711, name: "Ada Lovelace", password: "hunter2" };
const headers = {
  "host": "shop.example",
  "accept": "application/json",
  "user-agent": "Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0",
  "authorization": "Bearer 0123456789abcdef",
};

interface Input {
  fields: object;
  /** The fields of a child logger. */
  bound?: object;
}

const INPUTS: Record<string, () => Input> = {
  "a request with both secrets": () => ({
    fields: {
      method: "POST",
      path: "/orders",
      status: 201,
      took: 12.5,
      user,
      headers,
    },
  }),
  "three fields, no secret": () => ({
    fields: { order: 7, total: 19.99, currency: "EUR" },
  }),
  "a child logger, one secret": () => ({
    bound: { service: "shop", request: "0b5c2e0a" },
    fields: { user },
  }),
};

const redactedLogging: Job = {
  floor: 1,
  goal: 1.3,
  shapes: forEachShape(INPUTS, ({ fields, bound }) => {
    // The sink encodes each line, as a stream would, so that neither leaves it in pieces.
    const buffer = Buffer.alloc(4096);
    let length = 0;
    const write = (line: string): void => void (length = buffer.write(line));
    const mine = ours.createLogger({ format: "json", redact, sink: write });
    const peer = pino({ redact, base: null, messageKey: "message" }, { write });
    const [log, peerLog] = bound
      ? [mine.child(bound), peer.child(bound)] as const
      : [mine, peer] as const;
    return {
      contenders: {
        ours: () => log.info("Handled", fields),
        pino: () => peerLog.info(fields, "Handled"),
      },
      // Each keeps its own form of the time and the level.
      answer: () => ({
        ...JSON.parse(buffer.toString("utf8", 0, length)),
        time: 0,
        level: 0,
      }),
    };
  }),
};

export const jobs: Record<string, Job> = {
  "JSON log with redaction": redactedLogging,
};
