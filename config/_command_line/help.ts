import { readPath } from "../../internal/read_path.ts";
import { isSystemName } from "../_env/environment.ts";
import { asFlag, asVariable, settingsBelow } from "../_merge/names.ts";
import { definitionOf, type Kind, kindOf } from "../_merge/shape.ts";
import { type Slot, splitKey } from "../_merge/slot.ts";
import { declaredRoot, type Plan } from "../_plan.ts";
import type { SecretFinder } from "../_secrets/secret_finder.ts";
import { asksForHelp } from "./flags.ts";

const HEADINGS = ["Flag", "Variable", "Type", "Default", "Description"];
const TYPE_NAMES: Partial<Record<Kind, string>> = { other: "", word: "string" };
/** A longer cell moves only its own row out of line. */
const MAX_COLUMN = 40;

/** Gives the help text to `onHelp`, if the command line asks for it. */
export function offerHelp(plan: Plan): void {
  if (plan.onHelp && asksForHelp(plan, declaredRoot(plan))) plan.onHelp(helpText(plan));
}

/** The usage, and a table with a line for each setting. */
export function helpText(plan: Plan, holdsSecret?: SecretFinder): string {
  const root = declaredRoot(plan);
  const inDefaults = plan.secrets.finder(plan.defaults);
  const finder: SecretFinder = (text) => inDefaults(text) || holdsSecret?.(text) === true;
  const aliases = [...plan.aliases].map(([alias, key]) => (
    { alias, flag: asFlag(root.findAll(splitKey(key))?.path ?? [key]) }
  ));
  if (plan.onHelp && !plan.aliases.has("h") && !root.find("h")) {
    aliases.push({ alias: "h", flag: "--help" });
  }
  const flagsFor = (path: readonly string[]): string =>
    aliases.filter(({ flag }) => flag === asFlag(path))
      .map(({ alias }) => `${alias.length > 1 ? "--" : "-"}${alias}, `).join("") + asFlag(path);

  const rows = listed(root, plan).map((slot) => [
    flagsFor(slot.path),
    variablesFor(slot.path, plan),
    typeOf(slot, plan),
    showDefault(plan.secrets.redact(defaultOf(slot, plan), finder, slot.path)),
    descriptionOf(slot, root, plan),
  ]);
  if (plan.file === undefined && !root.find("configFile")) {
    const path = ["configFile"];
    const variable = asVariable(path, plan.prefix);
    rows.push([flagsFor(path), variable, "string", "", "A file of settings"]);
  }
  if (plan.onHelp && !root.find("help")) {
    rows.push([flagsFor(["help"]), "", "", "", "Show this text"]);
  }
  return [plan.usage?.trimEnd(), table([HEADINGS, ...rows])].filter(Boolean).join("\n\n");
}

/** The known settings, and those that only `secrets` or `descriptions` tell of. */
function listed(root: Slot, { secrets, descriptions }: Plan): Slot[] {
  const named = [...secrets.paths, ...[...descriptions.keys()].map(splitKey)]
    .filter((path) => !path.includes("*"))
    .map((path) => root.reach(path, (name) => name))
    .filter(({ lineage }) => !lineage.some(({ kinds }) => kinds.includes("array")))
    .filter((slot) => slot.keys.length === 0 || descriptions.has(slot.path.join(".")));
  const slots = [...settingsBelow(root), ...named];
  return [...new Map(slots.map((slot) => [JSON.stringify(slot.path), slot])).values()];
}

function variablesFor(path: readonly string[], { prefix, separator, secrets }: Plan): string {
  const name = asVariable(path, prefix, separator);
  const names = isSystemName(name) ? [] : [name];
  return (secrets.cover(path) ? [...names, `${name}_FILE`] : names).join(", ");
}

function typeOf(slot: Slot, plan: Plan, isItem = false): string {
  const names = slot.kinds.flatMap((kind) => {
    const choices = slot.shapes.filter((shape) => shape.kind === kind).map(({ choice }) => choice);
    const isChoice = choices.length > 0 && !choices.includes(undefined);
    if (isChoice && !plan.secrets.cover(slot.path)) return choices.map(String);
    if (kind !== "array" || isItem || slot.keys.length > 0) return [TYPE_NAMES[kind] ?? kind];
    const item = typeOf(slot.child("0"), plan, true);
    return [item.includes("|") ? `(${item})[]` : `${item}[]`];
  });
  if (names.length === 0 || slot.isOpen) names.push("string");
  return [...new Set(names)].join("|");
}

function defaultOf(slot: Slot, { defaults }: Plan): unknown {
  const given = readPath(defaults, slot.path);
  if (given !== undefined) return given;
  // The default of an object stands for those of its keys.
  for (const { shapes, path } of slot.lineage.toReversed()) {
    for (const schema of shapes.flatMap(({ trail }) => trail)) {
      const node = definitionOf(schema);
      const fallback = "defaultValue" in node ? node.defaultValue : node.default;
      const whole = typeof fallback === "function" ? fallback() : fallback;
      const value = readPath(whole, slot.path.slice(path.length));
      if (value !== undefined) return value;
    }
  }
}

function showDefault(value: unknown): string {
  if (value === undefined || typeof value === "function") return "";
  if (typeof value === "string" && /^[^\s\p{Cc}]+$/u.test(value)) return value;
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  // An instance, such as a client, may hold anything.
  if (kindOf(value) === "other" && typeof value === "object") return "";
  try {
    return JSON.stringify(value, (_, item) => typeof item === "bigint" ? String(item) : item) ?? "";
  } catch {
    // It has a cycle.
    return "";
  }
}

function descriptionOf(slot: Slot, root: Slot, { descriptions }: Plan): string {
  const id = JSON.stringify(slot.path);
  const [, given] =
    [...descriptions].find(([key]) =>
      JSON.stringify(root.reach(splitKey(key), (name) => name).path) === id
    ) ?? [];
  // Valibot keeps a description among the steps of a pipe.
  const schemas = slot.shapes.flatMap(({ trail }) => trail)
    .flatMap((schema) => Array.isArray(schema.pipe) ? schema.pipe : [schema]);
  const text = given ?? schemas.map((schema) => schema.description).find(Boolean);
  return typeof text === "string" ? text.replace(/\s+/g, " ") : "";
}

function table(rows: readonly (readonly string[])[]): string {
  const widths = HEADINGS.map((_, column) =>
    Math.max(...rows.map((row) => row[column]!.length).filter((width) => width <= MAX_COLUMN))
  );
  return rows.map((row) => row.map((cell, i) => cell.padEnd(widths[i]!)).join("  ").trimEnd())
    .join("\n");
}
