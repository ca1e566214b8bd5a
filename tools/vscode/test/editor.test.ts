// The packaged extension in a real editor: code-server, driven through Chromium. Both must be on
// PATH, and code-server's own Node before any other.
// M6X09_SCREENSHOT names a PNG file to write.
import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { type Browser, chromium, type Page } from "playwright-core";
import { COMMAND, DEMO, EXTENSION } from "./tree";

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "telemetry.telemetryLevel": "off",
  "terminal.integrated.gpuAcceleration": "off",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

const SHOUT_BOARD = "cpu mc6809\nram main at=0000-FFFF\ndevice mc6850 at=A000 console over\n";
const SHOUT = `; 6x09 run --board shout.board
        org     $1000
start   lda     #3
        sta     $A000
        lda     #$15
        sta     $A000
wait    lda     $A000
        lsra
        bcc     wait
        lda     $A001
        anda    #$DF
        sta     $A001
        bra     wait
`;

const folder = fs.mkdtempSync(path.join(tmpdir(), "6x09-editor-"));
let server: ChildProcess | undefined;
let browser: Browser | undefined;
let page: Page;

function write(name: string, text: string): void {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
}

/** Installs the extension, starts the editor and gives its address. */
async function startServer(): Promise<string> {
  const env = { ...process.env, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  const options = { cwd: folder, env: { ...env, EXTENSIONS_GALLERY: "{}" } };
  const common = [
    "--disable-telemetry", "--disable-update-check",
    `--user-data-dir=${folder}/data`, `--extensions-dir=${folder}/extensions`,
  ];
  const serving = [
    "--bind-addr=127.0.0.1:0", "--auth=none", "--disable-workspace-trust", "--disable-proxy",
  ];
  const vsix = path.join(EXTENSION, "6x09.vsix");
  execFileSync("code-server", [...common, "--install-extension", vsix], options);
  // In a process group of its own, since the command is a wrapper that the server outlives.
  const started = spawn(
    "code-server",
    [...common, ...serving],
    { ...options, detached: true, stdio: ["ignore", "pipe", "ignore"] },
  );
  server = started;
  for await (const line of createInterface(started.stdout)) {
    const address = /HTTP server listening on (\S+)/.exec(line)?.[1];
    if (address) {
      setImmediate(() => started.stdout.resume());
      return address;
    }
  }
  throw new Error("code-server has ended");
}

before(async () => {
  write("data/User/settings.json", JSON.stringify(SETTINGS));
  write("work/.vscode/settings.json", JSON.stringify({ "6x09.path": COMMAND }));
  write("work/demo.asm", fs.readFileSync(DEMO, "utf8"));
  write("work/wrong.asm", " nop\n lda nowhere\n");
  write("work/shout.asm", SHOUT);
  write("work/shout.board", SHOUT_BOARD);
  const address = await startServer();
  browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
  page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  page.setDefaultTimeout(90000);
  await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
  await page.goto(`${address}?folder=${folder}/work`);
});

after(async () => {
  await browser?.close();
  if (server?.pid) {
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  }
  fs.rmSync(folder, { recursive: true, maxRetries: 5 });
});

function find(selector: string, hasText: string | RegExp = "") {
  return page.locator(selector, { hasText }).first();
}

async function runCommand(title: string): Promise<void> {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(`>${title}`);
  await find(".quick-input-list .monaco-list-row", title).click();
}

async function open(name: string): Promise<void> {
  if (!(await find(".explorer-folders-view").isVisible())) {
    await find(".activitybar .codicon-explorer-view-icon").click();
  }
  await find(".explorer-folders-view .monaco-list-row", name).dblclick();
  await find(`[data-mode-id=asm6x09] [data-uri$="${name}"] .view-line`).click();
}

async function stop(): Promise<void> {
  await find(".debug-toolbar .codicon-debug-stop").click();
  await find(".debug-toolbar").waitFor({ state: "hidden" });
}

function register(name: string, value: string) {
  return find(".debug-variables .monaco-list-row", new RegExp(`^${name}\\W+${value}`)).waitFor();
}

/** A test that leaves a picture of the editor if it fails. */
function scenario(name: string, steps: () => Promise<void>): void {
  void test(name, async () => {
    await steps().catch(async (error: unknown) => {
      await page.screenshot({ path: path.join(EXTENSION, "out", `${name}.png`) });
      throw error;
    });
  });
}

scenario("F5 debugs a file that has no configuration", async () => {
  await find(".explorer-folders-view").waitFor();
  await open("demo.asm");
  await page.keyboard.press("F5");
  await find(".debug-toolbar .codicon-debug-continue").waitFor();
  await register("pc", "1000");
  await find(".pane-header", /^Watch/).click();
  await page.keyboard.press("F10");
  await register("s", "1000");
  await find(".debug-toolbar .codicon-debug-step-back").click();
  await register("pc", "1000");

  await runCommand("Focus on Debug Console View");
  await page.keyboard.type("until multiply");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Enter");
  await find(".debug-call-stack", "iterate").waitFor();
  await find(".view-line", /^\s+tfr\s+a,b/).click();
  await page.keyboard.press("F9");
  await find(".monaco-editor .codicon-debug-breakpoint").waitFor();
  await page.keyboard.press("F5");
  await find(".monaco-editor .codicon-debug-breakpoint.codicon-debug-stackframe").waitFor();
  if (process.env.M6X09_SCREENSHOT) {
    await page.screenshot({ path: process.env.M6X09_SCREENSHOT });
  }

  await runCommand("Open Disassembly View");
  await find(".disassembly-view", /TFR\s+A,B/).waitFor();
  await stop();
});

scenario("the machine's console is a terminal", async () => {
  await open("shout.asm");
  await page.keyboard.press("F5");
  await find(".debug-toolbar .codicon-debug-continue").click();
  await find(".debug-toolbar .codicon-debug-pause").waitFor();
  await runCommand("Open the Machine's Console");
  await find(".terminal-wrapper.active .xterm").click();
  await page.keyboard.type("hello");
  await find(".xterm-rows", "HELLO").waitFor();
  await stop();
});

scenario("an assembly error is marked at its line", async () => {
  await open("wrong.asm");
  await page.keyboard.press("F5");
  await find(".monaco-dialog-box", "wrong.asm:2").waitFor();
  await page.keyboard.press("Escape");
  await runCommand("Focus on Problems View");
  assert.match(await find(".markers-panel .monaco-list-row", "nowhere").innerText(), /Ln 2,/);
});
