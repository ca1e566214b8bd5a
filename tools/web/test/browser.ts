// One server on 127.0.0.1 and one tab of Chromium for all the tests, since a new tab is costly.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { after, test } from "node:test";
import * as esbuild from "esbuild";
import { chromium } from "playwright-core";
import { User } from "./user";

const BUILD = resolve(process.env.M6X09_BUILD ?? "../../build");
const FLAGS = ["gpu", "quic", "background-networking", "component-update", "sync"];

function findChromium(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const path =
    process.env.CHROMIUM ??
    folders.map((folder) => join(folder, "chromium")).find((file) => existsSync(file));
  assert(path, "put chromium on PATH, or name it in CHROMIUM");
  return path;
}

const server = await esbuild.context({});
const { port } = await server.serve({ host: "127.0.0.1", servedir: "../../build/web" });
const address = `http://127.0.0.1:${port}/`;
const browser = await chromium.launch({
  executablePath: findChromium(),
  // No test runs for long enough to repay optimising the WebAssembly.
  args: [...FLAGS.map((flag) => `--disable-${flag}`), "--js-flags=--liftoff-only"],
});

const context = await browser.newContext();
const page = await context.newPage();

after(async () => {
  await browser.close();
  await server.dispose();
});

const faults: string[] = [];
await context.route(
  (url) => !url.href.startsWith(address),
  (route) => {
    faults.push(`a request for ${route.request().url()}`);
    return route.abort();
  },
);
context.on("weberror", (error) => faults.push(error.error().stack ?? ""));
context.on("console", (message) => message.type() === "error" && faults.push(message.text()));

/** Runs the 6x09 command, and gives what it prints. */
export function command(...words: string[]): string {
  return execFileSync(join(BUILD, "6x09"), words, { encoding: "latin1", input: "" });
}

/** A test of the page. It also fails if the page throws, or asks anything of another host. */
export function visit(title: string, body: (user: User) => Promise<void>): void {
  void test(title, async () => {
    await page.setViewportSize({ width: 1280, height: 720 });
    try {
      await body(new User(page, address));
    } finally {
      for (const other of context.pages()) if (other !== page) await other.close();
      await page.evaluate(() =>
        [localStorage, sessionStorage].forEach((storage) => storage.clear()),
      );
      await page.goto(`${address}licenses.txt`); // a page of the same site keeps the process
      assert.deepEqual(faults.splice(0), []);
    }
  });
}
