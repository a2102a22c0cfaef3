import { parse } from "jsonc-parser";
import { customAlphabet } from "nanoid";
import stripJsonComments from "strip-json-comments";
import { ours } from "../built.ts";
import { DOCUMENTS } from "../data.ts";
import { forEachShape, type Job } from "../job.ts";

const randomString: Job = {
  floor: 1,
  goal: 1.3,
  shapes: forEachShape({
    "21 letters and digits": () => ({
      length: 21,
      alphabet: "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
    }),
    "8 digits": () => ({ length: 8, alphabet: "0123456789" }),
    "64 hex digits": () => ({ length: 64, alphabet: "0123456789abcdef" }),
  }, ({ length, alphabet }) => {
    const nanoid = customAlphabet(alphabet, length);
    return {
      contenders: {
        ours: () => ours.randomString(length, { alphabet }),
        nanoid: () => nanoid(),
      },
      answer: (
        text: string,
      ) => [text.length, [...text].every((c) => alphabet.includes(c))],
    };
  }),
};

/** Indents a document, and gives it trailing commas and a comment on every `interval`th line. */
function commented(name: string, interval: number): string {
  return JSON.stringify(JSON.parse(DOCUMENTS[name]!()), null, 2)
    .replace(/(["\d])\n/g, "$1,\n")
    .split("\n")
    .map((line, n) => n % interval ? line : `/* part ${n} */ ${line} // see the "manual"`)
    .join("\n");
}

const parseJsonc: Job = {
  floor: 1.5,
  goal: 2.2,
  shapes: forEachShape({
    "a small file, many comments": () => commented("one record", 3),
    "a lock file, few comments": () => commented("a lock file", 50),
    "2,000 records, few comments": () => commented("2,000 records", 50),
    "a lock file, no comments": DOCUMENTS["a lock file"]!,
  }, (text) => ({
    contenders: {
      "ours": () => ours.parseJsonc(text),
      "jsonc-parser": () => parse(text, [], { allowTrailingComma: true }),
      "strip-json-comments": () => JSON.parse(stripJsonComments(text, { trailingCommas: true })),
    },
  })),
};

export const jobs: Record<string, Job> = { randomString, parseJsonc };
