import { CollectionDraft, CopyDraft, fill } from "./_copy_draft.ts";
import { DRAFT, type DraftNode, type DraftOwner, type DraftParent } from "./_draft.ts";
import { type Fields, isObject, kindOf } from "./_kind.ts";
import { hasOnlyPrivateState } from "./_private_state.ts";
import { ProxyDraft } from "./_proxy_draft.ts";

/** One call of `update`: it hands out drafts, and at the end takes them out of the result. */
export class Edit implements DraftOwner {
  isOpen = true;
  /** By view, in the order of creation, so that each comes before the drafts inside it. */
  #copyDrafts: Map<unknown, CopyDraft> | undefined;
  #stored: [holder: Fields, key: PropertyKey][] = [];
  /** Objects that may hold views. The iterator of a Set reaches what is added meanwhile. */
  #toSearch: Set<Fields> | undefined;

  draft(base: Fields, parent?: DraftParent, key: PropertyKey = ""): DraftNode | undefined {
    const kind = kindOf(base);
    if (kind === "Instance" && hasOnlyPrivateState(base)) return undefined;
    if (kind === "Plain" || kind === "Array" || kind === "Instance") {
      return new ProxyDraft(this, base, kind, parent, key);
    }
    if (kind === "Opaque") return undefined;
    const node = kind === "Map" || kind === "Set"
      ? new CollectionDraft(this, base, kind, parent, key)
      : new CopyDraft(this, base, parent, key);
    (this.#copyDrafts ??= new Map()).set(node.view, node);
    return node;
  }

  nodeOf(value: unknown): DraftNode | undefined {
    if (!isObject(value)) return undefined;
    const node = value[DRAFT] as DraftNode | undefined;
    return node?.owner === this && node.view === value ? node : this.#copyDrafts?.get(value);
  }

  stored(holder: Fields, key: PropertyKey): void {
    this.#stored.push([holder, key]);
  }

  finish(): void {
    if (this.#copyDrafts) {
      const nodes = [...this.#copyDrafts.values()].reverse();
      for (const node of nodes) node.settle();
      for (const node of nodes) if (node.result !== node.base) this.#search(node.result, node.base);
    }
    for (const [holder, key] of this.#stored) this.#resolveAt(holder, key);
    for (const object of this.#toSearch ?? []) this.#search(object);
  }

  /** Gives what belongs in the result in place of `value`. */
  #resolve(value: unknown): unknown {
    if (!isObject(value)) return value;
    const node = this.nodeOf(value);
    if (node) return node.result;
    // The draft of an enclosing call is left for that call to resolve.
    if (!value[DRAFT]) (this.#toSearch ??= new Set()).add(value);
    return value;
  }

  #resolveAt(holder: Fields, key: PropertyKey): void {
    const value = Object.getOwnPropertyDescriptor(holder, key)?.value;
    const resolved = this.#resolve(value);
    if (isObject(value) && resolved !== value && !Reflect.set(holder, key, resolved)) {
      throw new TypeError(
        `Cannot update: a frozen object holds a draft at "${
          String(key)
        }"; freeze the result instead`,
      );
    }
  }

  /** Replaces the views in an object, passing over the members that it shares with `base`. */
  #search(object: Fields, base?: Fields): void {
    const kind = kindOf(object);
    if (kind === "Map" || kind === "Set") {
      const isMap = kind === "Map";
      const original = base as Map<unknown, unknown> | undefined;
      let holdsViews = false;
      const entries = Array.from(
        (object as unknown as Map<unknown, unknown>).entries(),
        (entry) => {
          const [key, value] = entry;
          if (original?.has(key) && (!isMap || original.get(key) === value)) return entry;
          holdsViews ||= entry.some((part) => this.nodeOf(part));
          return entry.map((part) => this.#resolve(part));
        },
      );
      if (holdsViews) fill(object, entries, isMap);
    } else if (kind === "Array") {
      for (let index = 0; index < (object.length as number); index++) {
        if (isObject(object[index])) this.#resolveAt(object, index);
      }
    } else if (kind === "Plain" || kind === "Instance" || kind === "Error") {
      for (const key of Reflect.ownKeys(object)) this.#resolveAt(object, key);
    }
  }
}
