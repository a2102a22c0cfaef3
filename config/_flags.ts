import { camelCase } from "../string/camel_case.ts";
import { convert, describe } from "./_convert.ts";
import type { Layers } from "./_layers.ts";
import { Mismatch } from "./_mismatch.ts";
import { fold, type Slot } from "./_slot.ts";

/** One dash before a digit is a negative number, and `-` alone stands for standard input. */
const FLAG = /^-(?:[a-z]|-[^=-])/i;

interface Flag {
  /** As it was typed, without the value. */
  spelling: string;
  name: string;
  /** What follows `=`. */
  attached: string | undefined;
  /** The next argument, if that could be a value. */
  next: string | undefined;
}

function flagAt(args: readonly string[], index: number): Flag | undefined {
  const arg = args[index]!;
  if (!FLAG.test(arg)) return undefined;
  const [spelling = ""] = arg.split("=", 1);
  const next = args[index + 1];
  return {
    spelling,
    name: spelling.replace(/^--?/, ""),
    attached: arg === spelling ? undefined : arg.slice(spelling.length + 1),
    next: next === undefined || FLAG.test(next) ? undefined : next,
  };
}

function splitAtTerminator(args: readonly string[]): [readonly string[], readonly string[]] {
  const end = args.indexOf("--");
  return end < 0 ? [args, []] : [args.slice(0, end), args.slice(end + 1)];
}

/** Whether a flag or a variable is the one that names a file of settings. */
export function namesFile(name: string): boolean {
  return fold(name) === "configfile";
}

/** The value of the last `--config-file`, which is needed before the other flags can be read. */
export function fileFromFlags(allArgs: readonly string[]): string | undefined {
  const [args] = splitAtTerminator(allArgs);
  const flag = args.map((_, i) => flagAt(args, i)).findLast((flag) => flag && namesFile(flag.name));
  return flag?.attached ?? flag?.next;
}

/** Adds each flag as a layer, and gives the positional arguments. */
export function addFlags(layers: Layers, root: Slot, allArgs: readonly string[]): string[] {
  const [args, afterTerminator] = splitAtTerminator(allArgs);
  const positionals: string[] = [];
  const lists = new Map<string, unknown[]>();
  for (let index = 0; index < args.length; index++) {
    const flag = flagAt(args, index);
    if (!flag) {
      positionals.push(args[index]!);
      continue;
    }
    const source = `command-line flag ${flag.spelling}` as const;
    layers.attempt(source, () => {
      const { slot, negated } = targetOf(flag.name, root);
      const takesNext = !negated && flag.attached === undefined && isValueFor(slot, flag.next);
      const text = takesNext ? args[++index] : flag.attached;
      if (namesFile(flag.name) && root.find(flag.name) === undefined) {
        if (!text) throw new Mismatch([], "the path of a file is needed");
        return;
      }
      let value = valueOf(slot, text, negated);
      if (Array.isArray(value)) {
        // The first use of a flag replaces the list of a lower layer, and later ones add to it.
        const id = slot.path.join(".");
        lists.set(id, value = [...lists.get(id) ?? [], ...value]);
      }
      layers.set(source, slot, value);
    });
  }
  return [...positionals, ...afterTerminator];
}

function targetOf(name: string, root: Slot): { slot: Slot; negated: boolean } {
  const negated = name.startsWith("no-") && !root.findAll(name.split(/[.:]/));
  const slot = root.reach(
    (negated ? name.slice("no-".length) : name).split(/[.:]/),
    (name, parent) => name.includes("-") && !parent.isDictionary ? camelCase(name) : name,
  );
  return { slot, negated };
}

/** A switch leaves the next argument alone, so that `--verbose notes.txt` works. */
function isValueFor({ kinds }: Slot, next: string | undefined): boolean {
  const isSwitch = kinds.includes("boolean") &&
    kinds.every((kind) => kind === "boolean" || kind === "null");
  return isSwitch ? /^(?:true|false)$/i.test(next ?? "") : next !== undefined;
}

function valueOf(slot: Slot, text: string | undefined, negated: boolean): unknown {
  if (text !== undefined) {
    if (negated) throw new Mismatch(slot.path, "takes no value after --no-");
    return convert(text, slot);
  }
  const { kinds, path } = slot;
  if (kinds.length === 0 || kinds.includes("boolean")) return !negated;
  throw new Mismatch(path, `must be ${describe(kinds)}, got ${negated ? "false" : "no value"}`);
}
