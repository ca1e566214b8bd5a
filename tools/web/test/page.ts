// The page as a whole: its pace, the keyboard, themes and widths.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { visit } from "./browser";
import type { User } from "./user";

const LOOP = " org $1000\nloop leax 1,x\n bra loop\n";

/** Counts the frames that the page asks for in a second. */
function framesAskedFor(user: User): Promise<number> {
  return user.page.evaluate(async () => {
    const request = requestAnimationFrame;
    let count = 0;
    window.requestAnimationFrame = (callback) => {
      count++;
      return request(callback);
    };
    await new Promise((resolve) => setTimeout(resolve, 1000));
    window.requestAnimationFrame = request;
    return count;
  });
}

visit("an endless loop, even one that prints, leaves the page in use", async (user) => {
  await user.run(" lda #'x'\nloop sta $FF00\n bra loop\n");
  await user.page.check("#full-speed");
  await user.seesInTerminal(/x{80}/);
  await user.typeAt(".cm-content", "; still here\n");
  await user.sees(".cm-line", /^; still here/);
  await user.click("Pause");
  await user.sees("#status", /^Paused/);

  await user.run(" org $1000\n bsr loop\n nop\nloop leax 1,x\n bra loop\n");
  await user.press("Control+Shift+Enter", "F10");
  await user.sees("#status", "Running");
  await user.click("Pause");
  await user.sees("#status", "Paused");

  await user.run("again macro\n again\n again\n endm\n again\n");
  await user.sees("#problems", /Line/);
});

visit("real speed is never faster than the clock", async (user) => {
  const start = Date.now();
  await user.run(LOOP);
  await sleep(1000);
  const cycles = await user.pause();
  assert(cycles > 0 && cycles <= (Date.now() - start) * 1000, `${cycles} cycles`);
});

visit("a paused or hidden page does no work, and an idle one little", async (user) => {
  await user.run(LOOP);
  const hide = (hidden: boolean) =>
    user.page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, hidden);
  await hide(true);
  await sleep(300);
  assert.equal(await framesAskedFor(user), 0);
  await hide(false);
  assert((await framesAskedFor(user)) > 0);
  await user.pause();
  await sleep(300);
  assert.equal(await framesAskedFor(user), 0);

  await user.page.check("#full-speed");
  await user.choose("factors.asm");
  await user.sees("#status", "Waiting for input");
  assert((await framesAskedFor(user)) <= 30);
});

visit("Tab reaches every part, and nothing traps it", async (user) => {
  await user.choose("organ.asm");
  await user.pause();
  await user.page.focus("#programs");
  const reached = new Set<string>();
  for (let presses = 0; presses < 70 && !reached.has("commands"); presses++) {
    await user.press("Escape", "Tab");
    reached.add(await user.page.evaluate(() => document.activeElement?.closest("[id]")?.id ?? ""));
  }
  for (const part of [
    "open",
    "toggle",
    "full-speed",
    "machine",
    "editor",
    "registers",
    "disassembly",
    "memory",
    "calls",
    "commands",
  ])
    assert(reached.has(part), part);

  await user.labelled("C").focus();
  await user.press("ArrowDown", "ArrowRight");
  assert.equal(await user.page.locator(":focus").getAttribute("aria-label"), "9");
});

visit("every example fits a phone, in light and in dark", async (user) => {
  await user.page.setViewportSize({ width: 360, height: 740 });
  await user.run("");
  const colours = () =>
    user.page.evaluate(
      () => getComputedStyle(document.body).backgroundColor.match(/\d+/g)?.map(Number) ?? [],
    );
  assert(Math.min(...(await colours())) > 200);
  await user.page.emulateMedia({ colorScheme: "dark" });
  assert(Math.max(...(await colours())) < 50);

  for (const option of await user.page.locator("#programs optgroup:first-child option").all()) {
    const name = (await option.getAttribute("value")) ?? "";
    await user.choose(name);
    await user.sees("#status", /^(Running|Waiting|Finished)/);
    await user.sees("#problems button", "");
    assert.equal(await user.page.evaluate(() => document.documentElement.scrollWidth), 360, name);
  }
});
