import type { Fields } from "./_kind.ts";

/** The key under which a proxy gives up the draft behind it. */
export const DRAFT: unique symbol = Symbol("draft");

/** What a draft needs from the `update` call that it belongs to. */
export interface DraftOwner {
  readonly isOpen: boolean;
  draft(base: Fields, parent?: DraftParent, key?: PropertyKey): DraftNode | undefined;
  /** The draft that `value` is the view of, if it is one of this call's. */
  nodeOf(value: unknown): DraftNode | undefined;
  /** Notes that the recipe stored an object, which may be a view or hold some. */
  stored(holder: Fields, key: PropertyKey): void;
}

/** The draft of the object that holds another. */
export interface DraftParent {
  /** Takes in the copy that a child has just made of itself. */
  adopt(child: DraftNode, key: PropertyKey): void;
}

/** The draft of one object. */
export interface DraftNode {
  readonly owner: DraftOwner;
  readonly base: Fields;
  /** What the recipe sees in place of `base`. */
  readonly view: Fields;
  /** `base`, or the copy that replaces it. */
  readonly result: Fields;
}
