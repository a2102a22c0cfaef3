import type { DraftNode, DraftOwner, DraftParent } from "./_draft.ts";
import { type Fields, isObject, type Kind } from "./_kind.ts";
import { copyProperties, shellOf } from "./_shell.ts";
import { deepClone } from "./deep_clone.ts";
import { deepEqual } from "./deep_equal.ts";

/**
 * The draft of a built-in object, whose methods do not work through a proxy. The recipe edits a
 * real copy, which is compared with the base afterwards.
 */
export class CopyDraft implements DraftNode {
  readonly owner: DraftOwner;
  readonly base: Fields;
  readonly view: Fields;
  result: Fields;
  #parent: DraftParent | undefined;
  #key: PropertyKey;

  constructor(
    owner: DraftOwner,
    base: Fields,
    parent: DraftParent | undefined,
    key: PropertyKey,
    view: Fields = deepClone(base),
  ) {
    this.owner = owner;
    this.base = base;
    this.view = view;
    this.result = base;
    this.#parent = parent;
    this.#key = key;
  }

  /** Decides the result. The drafts inside this one must have settled already. */
  settle(): void {
    if (!this.isChanged()) return;
    this.result = this.view;
    this.#parent?.adopt(this, this.#key);
  }

  protected isChanged(): boolean {
    return !deepEqual(this.base, this.view);
  }
}

type Collection = Map<unknown, unknown>;
type Method = (...args: unknown[]) => unknown;

const ITERATING: readonly PropertyKey[] = ["values", "entries", "forEach", Symbol.iterator];

/** The draft of a map or set: a shallow copy whose members become drafts as they are read. */
export class CollectionDraft extends CopyDraft {
  #isMap: boolean;
  #overridden: PropertyKey[] = [];
  #isAllDrafted = false;

  constructor(
    owner: DraftOwner,
    base: Fields,
    kind: Kind & ("Map" | "Set"),
    parent: DraftParent | undefined,
    key: PropertyKey,
  ) {
    super(owner, base, parent, key, shellOf(base, kind));
    this.#isMap = kind === "Map";
    copyProperties(base, this.view, (value) => value);
    fill(this.view, (base as unknown as Collection).entries(), this.#isMap);
    if (this.#isMap) this.#watchMap();
    else this.#watchSet();
  }

  protected override isChanged(): boolean {
    for (const name of this.#overridden) delete this.view[name];
    const base = this.base as unknown as Collection;
    const view = this.view as unknown as Collection;
    if (base.size !== view.size) return true;
    const originals = base.entries();
    for (const [key, value] of view.entries()) {
      const [originalKey, original] = originals.next().value!;
      if (this.#isMap && !Object.is(key, originalKey)) return true;
      if (Object.is(value, original)) continue;
      if (!isObject(original) || this.owner.nodeOf(value)?.result !== original) return true;
    }
    return !deepEqual({ ...this.base }, { ...this.view });
  }

  /** Shadows a method on the copy until the recipe is over. */
  #override(name: PropertyKey, run: (method: Method, args: unknown[]) => unknown): void {
    const method = (this.view[name] as Method).bind(this.view);
    const value = (...args: unknown[]): unknown => run(method, args);
    Object.defineProperty(this.view, name, { value, configurable: true });
    this.#overridden.push(name);
  }

  #beforeIterating(names: readonly PropertyKey[], draftAll: () => void): void {
    for (const name of names) {
      this.#override(name, (method, args) => {
        if (!this.#isAllDrafted) {
          this.#isAllDrafted = true;
          draftAll();
        }
        return method(...args);
      });
    }
  }

  #watchMap(): void {
    const { get, set, keys } = Map.prototype;
    const draftAt = (key: unknown): void => {
      const value = get.call(this.view, key);
      if (!isObject(value) || value !== (this.base as unknown as Collection).get(key)) return;
      set.call(this.view, key, this.owner.draft(value)?.view ?? value);
    };
    this.#override("get", (method, [key]) => {
      draftAt(key);
      return method(key);
    });
    this.#beforeIterating(ITERATING, () => {
      for (const key of keys.call(this.view)) draftAt(key);
    });
  }

  #watchSet(): void {
    const views = new Map<unknown, unknown>();
    // A member is still found by the original object after it has become a draft.
    for (const name of ["has", "add", "delete"]) {
      this.#override(name, (method, [item]) => method(views.get(item) ?? item));
    }
    this.#beforeIterating([...ITERATING, "keys"], () => {
      const members = [...Set.prototype.values.call(this.view)].map((item): [unknown, unknown] => {
        if (isObject(item) && (this.base as unknown as Collection).has(item)) {
          views.set(item, this.owner.draft(item)?.view);
        }
        return [undefined, views.get(item) ?? item];
      });
      fill(this.view, members, false);
    });
  }
}

/** Replaces the content of a map or set, without running the methods of a subclass. */
export function fill(collection: object, entries: Iterable<unknown[]>, isMap: boolean): void {
  (isMap ? Map : Set).prototype.clear.call(collection);
  for (const [key, value] of entries) {
    if (isMap) Map.prototype.set.call(collection, key, value);
    else Set.prototype.add.call(collection, value);
  }
}
