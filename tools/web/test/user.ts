// What a user can do on the page, and see there.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import type { Locator, Page } from "playwright-core";

const PATIENCE_MS = 30_000;

/** Waits until a reading is, or matches, what is expected. */
export async function until(read: () => Promise<string>, expected: string | RegExp): Promise<void> {
  const fits = (text: string) =>
    typeof expected === "string" ? text === expected : expected.test(text);
  const deadline = Date.now() + PATIENCE_MS;
  for (let text = await read(); !fits(text); text = await read()) {
    assert(Date.now() < deadline, `expected ${String(expected)}, but saw: ${text}`);
    await sleep(50);
  }
}

export function linkTo(text: string | Buffer, name = "test.asm"): string {
  return `#${new URLSearchParams({ name, source: deflateSync(text).toString("base64url") }).toString()}`;
}

export class User {
  constructor(
    readonly page: Page,
    readonly address: string,
  ) {}

  async start(fragment = ""): Promise<void> {
    await this.page.goto(this.address + fragment);
    await this.sees("#status", /^(?!Loading)/);
    await until(() => this.page.evaluate(() => location.hash), "");
  }

  async run(source: string): Promise<void> {
    await this.start(linkTo(source));
  }

  async choose(program: string): Promise<void> {
    if (this.page.url() !== this.address) await this.run("");
    await this.page.selectOption("#programs", program);
  }

  async text(selector: string): Promise<string> {
    return (await this.page.locator(selector).allTextContents())
      .join("\n")
      .replaceAll("\u00A0", " ");
  }

  async sees(selector: string, expected: string | RegExp): Promise<void> {
    await until(() => this.text(selector), expected);
  }

  async seesInTerminal(expected: RegExp): Promise<void> {
    await this.sees(".xterm-rows > div", expected);
  }

  labelled(label: string): Locator {
    return this.page.locator(`[aria-label="${label}"]`);
  }

  async seesValue(label: string, expected: string | RegExp): Promise<void> {
    await until(() => this.labelled(label).inputValue(), expected);
  }

  async enter(label: string, text: string): Promise<void> {
    await this.labelled(label).fill(text);
    await this.labelled(label).press("Enter");
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async click(name: string | RegExp): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async typeAt(selector: string, text: string): Promise<void> {
    await this.page.focus(selector);
    await this.page.keyboard.type(text);
  }

  async clickMargin(line: number): Promise<void> {
    await this.page.locator(".cm-lineNumbers").getByText(String(line), { exact: true }).click();
  }

  async open(name: string, content: string | Buffer): Promise<void> {
    await this.page.setInputFiles("#chooser", {
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(content),
    });
  }

  /** Answers the questions about a file that was opened. */
  async openAs(role: string, machine: string, address = ""): Promise<void> {
    await this.page.selectOption("#open-role", { label: role });
    await this.page.selectOption("#open-machine", machine);
    if (address) await this.page.fill("#open-address", address);
    await this.click("Open");
  }

  async download(action: () => Promise<void>): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return readFile(await download.path());
  }

  async save(choice: RegExp): Promise<Buffer> {
    await this.click("Save…");
    return this.download(() => this.click(choice));
  }

  /** Pauses the machine, and gives its count of cycles. */
  async pause(): Promise<number> {
    await this.press("F8");
    await this.sees("#figures", /^cycle/);
    return Number((await this.text("#figures")).replace(/\D/g, ""));
  }
}
