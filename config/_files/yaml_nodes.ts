import { isAlias, isCollection, isMap, isNode, isPair, isScalar, isSeq, type Node } from "yaml";
import { LimitError } from "../../errors/limit_error.ts";
import { parseErrorAt } from "../../internal/parse_error_at.ts";
import { NO_BREAK_SPACE } from "./no_break_space.ts";

/** A few lines of aliases to aliases can stand for billions of values. */
const MAX_ALIASED = 100_000;

/** Stands for the value of a key that has none. */
export const BLANK: symbol = /* @__PURE__ */ Symbol("blank");

/**
 * Puts in place of each alias the node that it names, of each small bigint a number, and of each
 * value that is left out `BLANK`. It throws, with their place, for the faults that the library
 * finds late, without one, or not at all.
 */
export function expandNodes(root: unknown, text: string): void {
  const anchors = new Map<string, Node>();
  /** How many values each finished node stands for. */
  const sizes = new Map<unknown, number>();
  let aliased = 0;
  const faultAt = (node: unknown, cause: string): Error =>
    parseErrorAt(`Cannot parse YAML: ${cause}`, text, (node as Node).range?.[0] ?? 0);

  function expand(node: unknown): unknown {
    if (isAlias(node)) return follow(node, node.source);
    if (isNode(node) && node.anchor) anchors.set(node.anchor, node);
    if (
      isScalar(node) && typeof node.value === "bigint" && Number.isSafeInteger(Number(node.value))
    ) {
      node.value = Number(node.value);
    }
    let size = 1;
    const keys = new Set<unknown>();
    const items: unknown[] = isCollection(node) ? node.items : [];
    for (const [index, item] of items.entries()) {
      if (!isPair(item)) {
        size += sizes.get(items[index] = expand(item))!;
        continue;
      }
      const { key } = item;
      expand(key);
      size += sizes.get(item.value = expand(item.value))!;
      if (!isScalar(key)) continue;
      const bare = key.type === "PLAIN" ? String(key.source) : "";
      // It looks like indentation, but would be part of a key one level up.
      if (bare.startsWith("\u00a0") || bare.endsWith("\u00a0")) throw faultAt(key, NO_BREAK_SPACE);
      // `{password:abc}` is one key, which messages would then show.
      if (bare.includes(":") && item.value === null) {
        throw faultAt(key, '":" needs a space after it');
      }
      if (isScalar(item.value) && item.value.value === null && item.value.source === "") {
        item.value.value = BLANK;
      }
      if (bare === "<<") {
        const merged = isSeq(item.value) ? item.value.items : [item.value];
        if (!merged.every(isMap)) throw faultAt(key, '"<<" needs a mapping, or a list of them');
      } else if (keys.has(key.value)) throw faultAt(key, "this key is given twice");
      keys.add(key.value);
    }
    sizes.set(node, size);
    return node;
  }

  function follow(alias: Node, name: string): Node {
    const target = anchors.get(name);
    if (!target) {
      throw faultAt(alias, 'this alias has no anchor before it; if "*" is text, quote it');
    }
    if (!sizes.has(target)) throw faultAt(alias, "this alias is inside its own anchor");
    aliased += sizes.get(target)!;
    if (aliased <= MAX_ALIASED) return target;
    const { message } = faultAt(alias, `the aliases stand for over ${MAX_ALIASED} values`);
    throw new LimitError(message, { limit: MAX_ALIASED });
  }

  expand(root);
}
