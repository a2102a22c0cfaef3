import { camelCase } from "../../string/camel_case.ts";
import { convert, describe } from "../_merge/convert.ts";
import type { Layers } from "../_merge/layers.ts";
import { Mismatch } from "../_merge/mismatch.ts";
import { asFlag, namesFile } from "../_merge/names.ts";
import type { Readings } from "../_merge/readings.ts";
import { MAX_DEPTH, type Slot, splitKey } from "../_merge/slot.ts";
import type { Secrets } from "../_secrets/secrets.ts";

/** One dash before a digit is a negative number, and `-` alone stands for standard input. */
const FLAG = /^-(?:[a-z]|-[^=-])/i;

interface Arguments {
  args: readonly string[];
  aliases: ReadonlyMap<string, string>;
}

/** The command line, and how to read it. */
export interface CommandLine extends Arguments {
  secrets: Secrets;
  onHelp: ((text: string) => void) | undefined;
}

interface Flag {
  /** As it was typed, without the value. */
  spelling: string;
  name: string;
  /** What follows `=`. */
  attached: string | undefined;
  /** The next argument, if that could be a value. */
  next: string | undefined;
}

function flagAt(
  args: readonly string[],
  index: number,
  { aliases }: Arguments,
): Flag | undefined {
  const arg = args[index]!;
  if (!FLAG.test(arg)) return undefined;
  const [spelling = ""] = arg.split("=", 1);
  const typed = spelling.replace(/^--?/, "");
  const denied = typed.startsWith("no-") ? aliases.get(typed.slice("no-".length)) : undefined;
  const next = args[index + 1];
  return {
    spelling,
    name: aliases.get(typed) ?? (denied ? `no-${denied}` : typed),
    attached: arg === spelling ? undefined : arg.slice(spelling.length + 1),
    next: next === undefined || FLAG.test(next) ? undefined : next,
  };
}

function splitAtTerminator(args: readonly string[]): [readonly string[], readonly string[]] {
  const end = args.indexOf("--");
  return end < 0 ? [args, []] : [args.slice(0, end), args.slice(end + 1)];
}

function flagsOf(line: Arguments): Flag[] {
  const [args] = splitAtTerminator(line.args);
  return args.flatMap((_, index) => flagAt(args, index, line) ?? []);
}

/** The value of the last `--config-file`, which is needed before the other flags can be read. */
export function fileFromFlags(line: Arguments): string | undefined {
  const flag = flagsOf(line).findLast(({ name }) => namesFile(name));
  return flag?.attached ?? flag?.next;
}

/** Whether the command line has `--help` or `-h`. */
export function asksForHelp(line: CommandLine, root: Slot): boolean {
  return flagsOf(line).some((flag) => isHelp(flag, root));
}

function isHelp({ name }: Flag, root: Slot): boolean {
  return name === "help" || (name === "h" && root.find(name) === undefined);
}

/** Adds each flag as a layer, and gives the positional arguments. */
export function addFlags(
  layers: Layers,
  root: Slot,
  line: CommandLine,
  readings: Readings,
): string[] {
  const [beforeTerminator, afterTerminator] = splitAtTerminator(line.args);
  const args = beforeTerminator.flatMap((arg) => unbundle(arg, root, line));
  const positionals: string[] = [];
  const lists = new Map<string, unknown[]>();
  for (let index = 0; index < args.length; index++) {
    const flag = flagAt(args, index, line);
    if (!flag) {
      positionals.push(args[index]!);
      continue;
    }
    if (line.onHelp && isHelp(flag, root) && root.find(flag.name) === undefined) continue;
    const joined = joinedSecret(flag, root, line.secrets);
    const letter = unknownLetter(flag, root, line);
    const spelling = joined ? asFlag(joined.path) : letter ? `-${letter}` : flag.spelling;
    const origin = { source: `command-line flag ${spelling}` as const, spell: asFlag };
    layers.attempt(origin, () => {
      if (joined) {
        throw new Mismatch(joined.path, 'needs its value after "=", or as the next argument');
      }
      const { slot, negated } = targetOf(flag.name, root);
      if (letter) layers.maskedKeys.set(slot.path[0]!, letter);
      const mayTakeNext = !negated && flag.attached === undefined;
      const text = mayTakeNext && isValueFor(slot, flag.next) ? args[++index] : flag.attached;
      if (namesFile(flag.name) && root.find(flag.name) === undefined) {
        if (!text) throw new Mismatch([], "the path of a file is needed");
        return;
      }
      if (mayTakeNext && text === undefined && !isSwitch(slot) && line.secrets.cover(slot.path)) {
        // A secret that starts with a dash would be named in a message, as a flag.
        index++;
        throw new Mismatch(slot.path, 'needs a value, after "=" if it starts with a dash');
      }
      // The first use of a flag replaces the list of a lower layer, and later ones add to it.
      const id = slot.path.join(".");
      const earlier = lists.get(id) ?? [];
      if (text !== undefined && negated) {
        throw new Mismatch(slot.path, "takes no value after --no-");
      }
      let value = text === undefined
        ? valueOfBare(slot, negated)
        : convert(text, slot, readings, earlier.length);
      if (Array.isArray(value)) lists.set(id, value = [...earlier, ...value]);
      layers.set(origin, slot, value);
    });
  }
  return [...positionals, ...afterTerminator];
}

/**
 * The secret in an argument such as `"--password abc"` or `--password:abc`, whose value would pass
 * for part of a name, and so be shown.
 */
function joinedSecret({ name }: Flag, root: Slot, secrets: Secrets): Slot | undefined {
  if (secrets.isEmpty) return undefined;
  const [head = ""] = name.split(/\s/, 1);
  const names = splitKey(head).slice(0, MAX_DEPTH);
  const { lineage } = root.reach(names, (name) => name);
  return lineage.find(({ path, kinds }) => {
    if (!secrets.cover(path)) return false;
    if (path.length === names.length) return head !== name;
    return kinds.length > 0 && !kinds.includes("object") && !kinds.includes("array");
  });
}

/**
 * The `p` of `-phunter2`, if there are secrets and the flag is unknown. Many programs take a password
 * that way, so messages must not quote the rest.
 */
function unknownLetter(flag: Flag, root: Slot, line: CommandLine): string | undefined {
  const { spelling, name } = flag;
  if (line.secrets.isEmpty || !/^-[a-z]./is.test(spelling) || namesFile(name)) return undefined;
  const [first = ""] = splitKey(name);
  if ([first, first.replace(/^no-/, "")].some((key) => root.find(key))) return undefined;
  if (name !== spelling.slice(1)) return undefined;
  return [...name].find((letter) => !line.aliases.has(letter)) ?? name[0];
}

/** Turns `-vp80` into `-v` and `-p=80`, if those letters are aliases and the whole is no flag. */
function unbundle(arg: string, root: Slot, { aliases }: CommandLine): string[] {
  const name = /^-([a-z][^=]+)/i.exec(arg)?.[1];
  if (!name || aliases.has(name) || root.findAll(splitKey(name))) return [arg];
  const flags: string[] = [];
  for (let at = 1; at < arg.length; at++) {
    const target = aliases.get(arg[at]!);
    if (target === undefined) return [arg];
    const rest = arg.slice(at + 1);
    const isLast = rest.startsWith("=") || !isSwitch(targetOf(target, root).slot);
    if (rest && isLast) return [...flags, `-${arg[at]}=${rest.replace(/^=/, "")}`];
    flags.push(`-${arg[at]}`);
  }
  return flags;
}

function targetOf(name: string, root: Slot): { slot: Slot; negated: boolean } {
  const negated = name.startsWith("no-") && !root.findAll(splitKey(name));
  const slot = root.reach(
    splitKey(negated ? name.slice("no-".length) : name),
    (name, parent) => name.includes("-") && !parent.isDictionary ? camelCase(name) : name,
  );
  return { slot, negated };
}

function isSwitch({ kinds }: Slot): boolean {
  return kinds.includes("boolean") && kinds.every((kind) => kind === "boolean" || kind === "null");
}

/** A switch leaves the next argument alone, so that `--verbose notes.txt` works. */
function isValueFor(slot: Slot, next: string | undefined): boolean {
  return isSwitch(slot) ? /^(?:true|false)$/i.test(next ?? "") : next !== undefined;
}

function valueOfBare({ kinds, path }: Slot, negated: boolean): boolean {
  if (kinds.length === 0 || kinds.includes("boolean")) return !negated;
  throw new Mismatch(path, `must be ${describe(kinds)}, got ${negated ? "false" : "no value"}`);
}
