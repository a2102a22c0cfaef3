import { sep } from "node:path";
import { type Kind, splitName } from "./names.ts";

export interface Named {
  readonly name: string;
  readonly kind: Kind;
}

/** A place in an archive. */
export interface TreeNode<T> {
  readonly name: string;
  readonly parent: TreeNode<T> | undefined;
  /** Set for a folder, and only for one. */
  readonly children: Map<string, TreeNode<T>> | undefined;
  /** Unset for a folder that only the names below it imply. */
  entry: T | undefined;
}

/** The entries of an archive, as the files and folders that they stand for. */
export class Tree<T extends Named> {
  readonly root: TreeNode<T> = {
    name: "",
    parent: undefined,
    children: new Map(),
    entry: undefined,
  };
  /** Every node but the root, each after its parent. */
  readonly nodes: TreeNode<T>[] = [];

  /** Whether an entry of this name has been added, however it was spelt. */
  has(name: string): boolean {
    let node: TreeNode<T> | undefined = this.root;
    for (const part of splitName(name)) node = node?.children?.get(part);
    return node?.entry !== undefined;
  }

  /**
   * Adds an entry, in the place of an earlier one of its name. Returns the name that would have to
   * be both a folder and something else, if there is one.
   */
  add(entry: T): string | undefined {
    const parts = splitName(entry.name);
    let node = this.root;
    for (const [index, name] of parts.entries()) {
      const isFolder = index < parts.length - 1 || entry.kind === "folder";
      let child = node.children!.get(name);
      if (child === undefined) {
        const children = isFolder ? new Map() : undefined;
        child = { name, parent: node, children, entry: undefined };
        node.children!.set(name, child);
        this.nodes.push(child);
      } else if (isFolder !== (child.children !== undefined)) {
        return parts.slice(0, index + 1).join("/");
      }
      node = child;
    }
    node.entry = entry;
    return undefined;
  }
}

/**
 * Whether a link's target stays below the root. Only ".." can lead out, so it is allowed only from
 * a folder of the tree: after any other name, which may be a link, its end is unknown.
 */
export function staysInside<T>(link: TreeNode<T>, target: string): boolean {
  const path = target.replaceAll(sep, "/");
  if (/^(?:[a-z]:)?\//i.test(path) || (sep !== "/" && path.includes(":"))) return false;
  let at = link.parent;
  for (const part of splitName(path)) {
    if (part !== "..") at = at?.children?.get(part);
    else if (at?.children && at.parent) at = at.parent;
    else return false;
  }
  return true;
}
