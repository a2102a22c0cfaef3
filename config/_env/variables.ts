// Which setting each variable stands for.

import { camelCase } from "../../string/camel_case.ts";
import type { Files } from "../_files/files.ts";
import { convert } from "../_merge/convert.ts";
import type { Layers, Origin } from "../_merge/layers.ts";
import { Mismatch } from "../_merge/mismatch.ts";
import { asKey, asVariable, namesFile } from "../_merge/names.ts";
import type { Readings } from "../_merge/readings.ts";
import { MAX_DEPTH, type Slot } from "../_merge/slot.ts";
import type { Plan } from "../_plan.ts";
import { isServiceLink, type Variable } from "./environment.ts";

interface Target {
  slot: Slot;
  /** Whether the variable holds the path of a file, and not the value. */
  isIndirect: boolean;
}

/** Adds each variable as a layer, given the lowest first. Only those with a prefix may bring new keys. */
export function addVariables(
  layers: Layers,
  root: Slot,
  variables: readonly Variable[],
  plan: Plan,
  files: Files,
  readings: Readings,
): void {
  const bySetting = new Map<string, (Variable & Target)[]>();
  const used: (Variable & Target)[] = [];
  for (const variable of variables) {
    layers.attempt(originOf(variable, plan), () => {
      const target = targetOf(variable, root, plan);
      if (!target || isPassedOver(variable, target, readings)) return;
      const id = JSON.stringify(target.slot.path);
      const entry = { ...variable, ...target };
      // A later file hides an earlier one, whose value then need not be valid.
      const rivals = bySetting.get(id)?.filter(({ file }) => file === variable.file) ?? [];
      const rival = rivals.find(({ isIndirect }) => isIndirect !== target.isIndirect);
      if (rival) throw new Mismatch(target.slot.path, `is also set by ${rival.name}; use only one`);
      bySetting.set(id, [...rivals, entry]);
      used.push(entry);
    });
  }

  const winners = new Set([...bySetting.values()].flat());
  for (const entry of used.filter((entry) => winners.has(entry))) {
    const secret = entry.isIndirect ? files.secret(entry.text) : undefined;
    const origin = originOf(entry, plan, secret?.path);
    layers.attempt(origin, () => {
      layers.set(origin, entry.slot, convert(secret?.text ?? entry.text, entry.slot, readings));
    });
  }
}

function originOf({ name, file }: Variable, plan: Plan, secretFile?: string): Origin {
  const spell = (path: readonly string[]): string => asVariable(path, plan.prefix, plan.separator);
  if (secretFile) return { source: `file ${secretFile}`, spell };
  if (file) return { source: `file ${file}`, detail: `variable ${name} in file ${file}`, spell };
  return { source: `environment variable ${name}`, spell };
}

function targetOf({ parts, isOfService }: Variable, root: Slot, plan: Plan): Target | undefined {
  const known = knownSlot(parts, root, plan);
  if (known) return { slot: known, isIndirect: false };
  const secret = secretOfFile(parts, root, plan);
  if (secret) return { slot: secret, isIndirect: true };

  // A service may have the name of the prefix, and its variables must not count as mistakes.
  if (isOfService && (plan.strict || (plan.schema && !root.isOpen))) return undefined;
  const slot = namesFile(parts.join(".")) ? undefined : newSlot(parts, root, plan);
  return slot && { slot, isIndirect: false };
}

/** The secret that a name such as `DB__PASSWORD_FILE` stands for. */
function secretOfFile(parts: readonly string[], root: Slot, plan: Plan): Slot | undefined {
  if (plan.secrets.isEmpty || namesFile(parts.join("."))) return undefined;
  const stem = /^(.+?)_?_FILE$/i.exec(parts.join("__"))?.[1]?.split("__");
  const slot = stem && (knownSlot(stem, root, plan) ?? newSlot(stem, root, plan));
  return slot && plan.secrets.cover(slot.path) ? slot : undefined;
}

function isPassedOver(
  { text, isOfService }: Variable,
  target: Target,
  readings: Readings,
): boolean {
  if (target.isIndirect) return text === "";
  if (!isServiceLink(text)) return false;
  const { kinds, path } = target.slot;
  const wantsNumber = kinds.includes("number") || kinds.includes("bigint");
  if (wantsNumber && !kinds.includes("string")) return true;
  // Where text may do, the schema has the last word: it may be about to make a number of it.
  return isOfService && readings.choose("link", path, 2) === 1;
}

function knownSlot(parts: readonly string[], root: Slot, plan: Plan): Slot | undefined {
  if (plan.separator === "__") return root.findAll(parts);
  const [first, second] = fits(parts, root).filter(({ rest }) => rest.length === 0);
  if (!first || !second) return first?.slot;
  const [a, b] = [first, second].map(({ slot }) => asKey(slot.path));
  throw new Mismatch([], `a variable fits both ${a} and ${b}; rename one of the keys`);
}

/** The place for a name that the lower layers and the schema lack, if the name may be used. */
function newSlot(parts: readonly string[], root: Slot, plan: Plan): Slot | undefined {
  const secret = plan.secrets.named(parts, plan.separator);
  if (secret) return root.reach(secret, (name) => name);
  if (!plan.prefix) return undefined;
  if (plan.separator === "__") return root.reach(parts, toKey);
  const [deepest] = fits(parts, root)
    .filter(({ slot }) => slot.kinds.includes("object"))
    .sort((a, b) => b.slot.path.length - a.slot.path.length);
  return deepest ? deepest.slot.reach(deepest.rest, toKey) : root.reach(parts, toKey);
}

/** Every known place that the name can start with, if any underscore may go down a level. */
function fits(parts: readonly string[], slot: Slot): { slot: Slot; rest: readonly string[] }[] {
  const here = { slot, rest: parts };
  if (parts.length === 0 || slot.path.length === MAX_DEPTH) return [here];
  const words = parts[0]!.split("_");
  if (words.length > MAX_DEPTH) return [here];
  return [
    here,
    ...words.flatMap((_, index) => {
      const tail = words.slice(index + 1).join("_");
      const rest = tail ? [tail, ...parts.slice(1)] : parts.slice(1);
      const keys = slot.findEach(words.slice(0, index + 1).join("_"));
      const isWhole = index === words.length - 1;
      return tail || isWhole ? keys.flatMap((key) => fits(rest, slot.child(key))) : [];
    }),
  ];
}

function toKey(name: string, parent: Slot): string {
  if (!parent.isDictionary) return camelCase(name);
  return name === name.toUpperCase() ? name.toLowerCase() : name;
}
