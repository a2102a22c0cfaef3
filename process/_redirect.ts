import { Buffer } from "node:buffer";
import { Console } from "node:console";
import process from "node:process";
import { Writable } from "node:stream";

type Method = (...args: unknown[]) => unknown;

/** Collects what is written to one stream. */
export class Recorder {
  readonly #chunks: Uint8Array[] = [];

  /** Takes the arguments of a stream's `write`. */
  write(chunk: unknown, ...rest: unknown[]): boolean {
    const encoding = typeof rest[0] === "string" ? rest[0] as "utf8" : "utf8";
    // This copies bytes, which the writer may reuse.
    this.#chunks.push(Buffer.from(chunk as string, encoding));
    const done = rest.at(-1);
    if (typeof done === "function") queueMicrotask(() => done());
    return true;
  }

  /** The text so far. It is decoded as a whole, since a letter may span two writes. */
  text(): string {
    return Buffer.concat(this.#chunks).toString();
  }
}

/** Stands in for the process's two output streams and its console. */
export class Destination {
  readonly stdout: Recorder = new Recorder();
  readonly stderr: Recorder = new Recorder();
  // The consoles of Deno and Bun do not write through `process.stdout`.
  readonly console: object = new Console({
    stdout: streamTo(this.stdout),
    stderr: streamTo(this.stderr),
    colorMode: false,
  });
}

function streamTo(recorder: Recorder): Writable {
  return new Writable({
    write(chunk, _encoding, done) {
      recorder.write(chunk);
      done();
    },
  });
}

const CONSOLE_METHODS =
  `assert count countReset debug dir dirxml error group groupCollapsed groupEnd
  info log table time timeEnd timeLog trace warn`;

/** Sends output to the destination that `choose` gives, if any. Gives the function to undo this. */
export function redirect(choose: () => Destination | undefined): () => void {
  const undoes = [
    divert(process.stdout, "write", () => choose()?.stdout),
    divert(process.stderr, "write", () => choose()?.stderr),
    ...CONSOLE_METHODS.split(/\s+/).map((name) => divert(console, name, () => choose()?.console)),
  ];
  return () => undoes.forEach((undo) => undo());
}

function divert(owner: object, name: string, choose: () => object | undefined): () => void {
  const methods = owner as Record<string, Method>;
  const original = methods[name]!;
  const wasOwn = Object.hasOwn(owner, name);
  const diverted: Method = methods[name] = (...args) => {
    const standIn = choose() as Record<string, Method> | undefined;
    return standIn ? standIn[name]!(...args) : original.apply(owner, args);
  };
  return () => {
    // What someone else has put there since is theirs to remove.
    if (methods[name] !== diverted) return;
    if (wasOwn) methods[name] = original;
    else delete methods[name];
  };
}
