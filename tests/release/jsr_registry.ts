// A stand-in for JSR on loopback, which `deno publish` and `deno add` use through `JSR_URL`. Like
// JSR, it refuses a package above 20 MB, and one with a bare or unversioned import. It builds no
// documentation, module graph or npm tarball.

import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { Parser } from "tar";
import { serve } from "../support/http.ts";

type Files = Map<string, Buffer>;

/** A registry for one version of one package, closed when its `await using` block ends. */
export interface Registry extends AsyncDisposable {
  /** The value for `JSR_URL`. */
  readonly url: string;
  /** The published files, by paths such as `/mod.ts`. */
  readonly files: ReadonlyMap<string, Buffer>;
}

const MAX_BYTES = 20 * 2 ** 20;
const IMPORT = /(?:^(?:import|export|\})[^"\n]* from |\bimport\((?="[^"]+"\)))"([^"]+)"/gm;
const RESOLVABLE = /^(\.|node:|(npm|jsr):\/?@?[^@]+@[^*])/;

function unpack(tarball: Buffer): Promise<Files> {
  const files: Files = new Map();
  return new Promise((resolve, reject) => {
    const parser = new Parser({
      onReadEntry(entry) {
        const chunks: Buffer[] = [];
        const path = entry.path.replace(/^\.?\/?/, "/");
        entry.on("data", (chunk) => chunks.push(chunk));
        entry.on("end", () => files.set(path, Buffer.concat(chunks)));
      },
    });
    parser.on("end", () => resolve(files)).on("error", reject).end(tarball);
  });
}

function reasonToRefuse(files: Files): string | undefined {
  if ([...files.values()].reduce((sum, { length }) => sum + length, 0) > MAX_BYTES) {
    return "The package is larger than 20 MB";
  }
  // JSR reads only the modules that the exports reach, and no export reaches an example.
  for (const [path, bytes] of files) {
    if (!path.endsWith(".ts") || path.startsWith("/examples/")) continue;
    const code = bytes.toString().replace(/^\s*(\/\*\*|\*|\/\/).*$/gm, "");
    const bare = [...code.matchAll(IMPORT)].find(([, from]) => !RESOLVABLE.test(from!));
    if (bare) return `${path} imports "${bare[1]}"`;
  }
}

function describe(bytes: Buffer): object {
  const hash = createHash("sha256").update(bytes).digest("hex");
  return { size: bytes.length, checksum: `sha256-${hash}` };
}

/** What the registry serves for a published package, by path. */
function resourcesOf(files: Files): [string, object][] {
  const { name, version, exports } = JSON.parse(files.get("/deno.json")!.toString());
  const manifest = Object.fromEntries([...files].map(([path, bytes]) => [path, describe(bytes)]));
  const [scope, shortName] = name.slice(1).split("/");
  return [
    [`/${name}/meta.json`, {
      scope,
      name: shortName,
      latest: version,
      versions: { [version]: {} },
    }],
    [`/${name}/${version}_meta.json`, { manifest, exports }],
    ...[...files].map(([path, bytes]): [string, object] => [`/${name}/${version}${path}`, bytes]),
  ];
}

/** Starts an empty registry. */
export async function startRegistry(): Promise<Registry> {
  const published: Files = new Map();
  const resources = new Map<string, object>();

  const publish = async (tarball: Buffer): Promise<object> => {
    const files = await unpack(tarball);
    const message = reasonToRefuse(files);
    if (message) return { id: "1", status: "failure", error: { code: "refused", message } };
    for (const [path, bytes] of files) published.set(path, bytes);
    for (const [path, resource] of resourcesOf(files)) resources.set(path, resource);
    return { id: "1", status: "success" };
  };
  const server = await serve(async (request, response) => {
    const path = decodeURIComponent(request.url!.split("?")[0]!);
    // `deno publish` first asks whether the package has been created.
    const isPackage = /^\/api\/scopes\/[^/]+\/packages\/[^/]+$/.test(path);
    const found = request.method === "POST"
      ? await publish(await buffer(request))
      : resources.get(path) ?? (isPackage ? {} : undefined);
    const type = path.endsWith(".ts") ? "text/typescript" : "application/json";
    response.writeHead(found ? 200 : 404, { "content-type": type });
    response.end(
      Buffer.isBuffer(found) ? found : JSON.stringify(found ?? { code: "notFound", message: path }),
    );
  });
  return {
    url: `${server.url}/`,
    files: published,
    [Symbol.asyncDispose]: server[Symbol.asyncDispose],
  };
}
