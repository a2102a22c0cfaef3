/**
 * Refreshes a page every few seconds. It changes only the nodes that differ, so the focus, the scroll
 * position, typed text and open sections stay as they are. Everything else works without it.
 */
export const SCRIPT: string = `
const toggle = document.getElementById("live");
const stale = document.getElementById("stale");
const keyOf = (node) => node.nodeName + " " + (node.dataset?.key ?? "");

function patch(node, fresh) {
  if (node.isEqualNode(fresh)) return;
  if (node.nodeType !== Node.ELEMENT_NODE) return void (node.nodeValue = fresh.nodeValue);
  for (const name of new Set([...node.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || value === node.getAttribute(name)) continue;
    if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  const unused = new Set(node.childNodes);
  const children = [...fresh.childNodes].map((child) => {
    for (const old of unused) {
      if (keyOf(old) !== keyOf(child)) continue;
      unused.delete(old);
      patch(old, child);
      return old;
    }
    return child;
  });
  for (const old of unused) old.remove();
  // Moving a node would take the focus from it, so its siblings move around it.
  const anchor = children.findIndex((child) => child.contains(document.activeElement));
  for (let i = anchor - 1; i >= 0; i--) {
    if (children[i + 1].previousSibling !== children[i]) children[i + 1].before(children[i]);
  }
  for (let i = anchor + 1; i < children.length; i++) {
    const next = i === 0 ? node.firstChild : children[i - 1].nextSibling;
    if (next !== children[i]) node.insertBefore(children[i], next);
  }
}

async function refresh() {
  try {
    if (!toggle.checked || document.hidden || !getSelection().isCollapsed) return;
    const signal = AbortSignal.timeout(30000);
    const response = await fetch(location.href, { redirect: "error", signal });
    if (!response.ok && response.status !== 404) throw new Error(response.statusText);
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    patch(document.getElementById("page"), fresh.getElementById("page"));
    document.title = fresh.title;
    stale.textContent = "";
  } catch {
    stale.textContent = "Cannot refresh. This page may be out of date.";
  } finally {
    setTimeout(refresh, 3000);
  }
}

if (toggle) {
  toggle.parentNode.hidden = false;
  setTimeout(refresh, 3000);
}
`;
