import { createRequire } from "node:module";
import process from "node:process";
import type { BrowserType, Page } from "../runtimes/node_modules/playwright-core/index.d.ts";
import { serve } from "./http.ts";
import { findProgram, skipWithout } from "./programs.ts";

const executablePath = process.env.CHROMIUM ??
  findProgram("chromium", "chromium-browser", "google-chrome");

/** The `skip` option of a browser test. */
export const skip: string | false = skipWithout("Chromium", executablePath);

/** Serves `files`, by URL path, on loopback, and opens `/` in headless Chromium. */
export async function openBrowser(
  files: Record<string, string>,
): Promise<AsyncDisposable & { page: Page }> {
  const require = createRequire(new URL("../runtimes/", import.meta.url));
  const chromium: BrowserType = require("playwright-core").chromium;
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  const server = await serve(({ url = "/" }, response) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(url in files ? 200 : 404, { "content-type": `${type}; charset=utf-8` });
    response.end(files[url]);
  });
  const close = async (): Promise<void> => {
    await browser.close();
    await server[Symbol.asyncDispose]();
  };
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    return { page, [Symbol.asyncDispose]: close };
  } catch (error) {
    await close();
    throw error;
  }
}
