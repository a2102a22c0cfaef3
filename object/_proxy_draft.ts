import { setOwn } from "../internal/set_own.ts";
import { DRAFT, type DraftNode, type DraftOwner, type DraftParent } from "./_draft.ts";
import { type Fields, isObject } from "./_kind.ts";
import { copyProperties, shellOf } from "./_shell.ts";

/** Consoles show a proxy's target and skip its traps, so the target points them to the content. */
function standIn(target: object): Fields {
  return Object.defineProperty(target as Fields, Symbol.for("nodejs.util.inspect.custom"), {
    configurable: true,
    value(this: Fields): unknown {
      return (this[DRAFT] as DraftNode | undefined)?.result;
    },
  });
}

// With the real object as its target, a proxy could not show edits to a frozen one.
const OBJECT_TARGET: Fields = /* @__PURE__ */ standIn({});
const ARRAY_TARGET: Fields = /* @__PURE__ */ standIn([]);

type ProxiedKind = "Plain" | "Array" | "Instance";

/** The draft of a plain object, array or instance: a proxy that copies it at the first write. */
export class ProxyDraft implements DraftNode, DraftParent, ProxyHandler<Fields> {
  readonly owner: DraftOwner;
  readonly base: Fields;
  readonly view: Fields;
  result: Fields;
  #kind: ProxiedKind;
  #parent: DraftParent | undefined;
  #key: PropertyKey;
  /** The drafts of the properties that were read and have not been overwritten since. */
  #children: Map<PropertyKey, DraftNode> | undefined;

  constructor(
    owner: DraftOwner,
    base: Fields,
    kind: ProxiedKind,
    parent: DraftParent | undefined,
    key: PropertyKey,
  ) {
    this.owner = owner;
    this.base = base;
    this.result = base;
    this.#kind = kind;
    this.#parent = parent;
    this.#key = key;
    this.view = new Proxy(kind === "Array" ? ARRAY_TARGET : OBJECT_TARGET, this);
  }

  adopt(child: DraftNode, key: PropertyKey): void {
    // A loop, since the chain of parents is as long as the value is deep.
    // deno-lint-ignore no-this-alias
    let holder: DraftParent | undefined = this;
    while (holder instanceof ProxyDraft && holder.#children?.get(key) === child) {
      const wasCopied = holder.result !== holder.base;
      if (!wasCopied) holder.result = holder.#copy();
      setOwn(holder.result, key, child.result);
      if (wasCopied) return;
      child = holder;
      key = holder.#key;
      holder = holder.#parent;
    }
  }

  get(_target: Fields, key: PropertyKey): unknown {
    if (key === DRAFT) return this;
    const source = this.result;
    // An instance's getters run on the draft, so that what they give out is drafted.
    const value = this.#kind === "Instance" ? Reflect.get(source, key, this.view) : source[key];
    if (!isObject(value)) return value;
    let child = this.#children?.get(key);
    if (child) return child.view;
    if (!Object.hasOwn(source, key)) return key === "__proto__" ? undefined : value;
    if (source !== this.base && value !== this.base[key]) return value;
    child = this.owner.nodeOf(value) ? undefined : this.owner.draft(value, this, key);
    if (!child) return value;
    (this.#children ??= new Map()).set(key, child);
    return child.view;
  }

  set(_target: Fields, key: PropertyKey, value: unknown): boolean {
    const isOwn = Object.hasOwn(this.result, key);
    if (!isOwn && this.#kind === "Instance" && key !== "__proto__") {
      // Runs a setter of the class on the draft, or comes back through defineProperty.
      return Reflect.set(this.result, key, value, this.view);
    }
    if (isOwn && this.owner.isOpen) {
      const child = this.#children?.get(key);
      if (child && value === child.view) return true;
      if (Object.is(value, this.result[key])) {
        this.#children?.delete(key);
        return true;
      }
    }
    const copy = this.#open(key);
    if (key === "length" && this.#kind === "Array") this.#dropChildrenFrom(value as number);
    setOwn(copy, key, value);
    if (isObject(value)) this.owner.stored(copy, key);
    return true;
  }

  deleteProperty(_target: Fields, key: PropertyKey): boolean {
    return !Object.hasOwn(this.result, key) || delete this.#open(key)[key];
  }

  defineProperty(_target: Fields, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const copy = this.#open(key);
    Object.defineProperty(copy, key, descriptor);
    if (isObject(descriptor.value)) this.owner.stored(copy, key);
    return true;
  }

  has(_target: Fields, key: PropertyKey): boolean {
    return key in this.result;
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.result);
  }

  getOwnPropertyDescriptor(target: Fields, key: PropertyKey): PropertyDescriptor | undefined {
    const actual = Object.getOwnPropertyDescriptor(this.result, key);
    if (!actual) return undefined;
    const enumerable = actual.enumerable === true;
    const configurable = this.#kind !== "Array" || key !== "length";
    return { value: this.get(target, key), writable: true, enumerable, configurable };
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.base);
  }

  setPrototypeOf(): never {
    throw new TypeError("Cannot update: the prototype of a draft cannot be changed");
  }

  preventExtensions(): never {
    throw new TypeError("Cannot update: a draft cannot be frozen; freeze the result instead");
  }

  /** Gives the copy, ready for `key` to be overwritten. */
  #open(key: PropertyKey): Fields {
    if (!this.owner.isOpen) {
      throw new TypeError("Cannot update: a draft was edited after its recipe returned");
    }
    if (this.result === this.base) {
      this.result = this.#copy();
      this.#parent?.adopt(this, this.#key);
    }
    this.#children?.delete(key);
    return this.result;
  }

  #copy(): Fields {
    const { base } = this;
    const prototype = Object.getPrototypeOf(base);
    if (prototype === Object.prototype) return { ...base };
    if (prototype === Array.prototype) return (base as unknown as unknown[]).concat() as never;
    const copy = shellOf(base, this.#kind);
    copyProperties(base, copy, (value) => value);
    return copy;
  }

  #dropChildrenFrom(length: number): void {
    const end = this.result.length as number;
    for (let index = length; this.#children?.size && index < end; index++) {
      this.#children.delete(`${index}`);
    }
  }
}
