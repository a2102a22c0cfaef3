import { posix } from "node:path";

/** A link from one file of the project to another, or to a heading. */
export interface Link {
  /** As it is written. */
  href: string;
  /** The path of the target, from the same root as the page's path. */
  file: string;
  anchor: string | undefined;
}

function withoutCodeBlocks(markdown: string): string {
  return markdown.replace(/^ *(`{3,}).*\n[^]*?^ *\1$/gm, "");
}

/** The links and images in the page at `path` that have no scheme. */
export function relativeLinks(path: string, markdown: string): Link[] {
  const prose = withoutCodeBlocks(markdown).replace(/(`+).+?\1/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: (\S+)/gm)]
    .map(([, inline, defined]) => (inline ?? defined)!)
    .filter((href) => !/^[a-z]+:/.test(href))
    .map((href) => {
      const [target, anchor] = decodeURI(href).split("#");
      return { href, file: target ? posix.join(path, "..", target) : path, anchor };
    });
}

/** The anchors that GitHub gives to the headings of a page. */
export function anchorsOf(markdown: string): string[] {
  const slugs = [...withoutCodeBlocks(markdown).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title!.replace(/\]\([^)]*\)|[^\p{L}\p{N}_ -]/gu, "").toLowerCase().replaceAll(" ", "-")
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}
