/** The source tree, the build tree in $M6X09_BUILD, and programs run from them. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { TestContext } from "node:test";
import { fileURLToPath } from "node:url";
import { type CPU, type Program, assemble, load } from "lib6x09";

export const source = fileURLToPath(new URL("../../..", import.meta.url));
export const build = resolve(process.env.M6X09_BUILD ?? join(source, "build"));

export function read(path: string): Buffer {
  return readFileSync(join(source, path));
}

export function scratchFolder(context: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), "lib6x09-"));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The standard output of `6x09`. */
export function command(cwd: string, ...words: string[]): Buffer {
  return execFileSync(join(build, "6x09"), words, { cwd, input: "", maxBuffer: 1 << 26 });
}

/** The standard output of a module that has a process of its own. */
export function runModule(text: string, cwd = join(source, "bindings/js")): string {
  const words = ["--expose-gc", "--input-type=module", "--eval", text];
  return execFileSync(process.execPath, words, { cwd, encoding: "utf8" }).trim();
}

export function text(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("latin1");
}

/** Each program's first pass leaves its checksum at 0010, and counts itself at 0012. */
export const WORKLOADS = read("tests/workloads/workloads.tsv")
  .toString()
  .trim()
  .split("\n")
  .map((row) => {
    const [file = "", model = "", checksum = ""] = row.split("\t");
    return { file, model, checksum: parseInt(checksum, 16) };
  });

export function wordAt(memory: Uint8Array, address: number): number {
  return new DataView(memory.buffer, memory.byteOffset).getUint16(address);
}

const library = await load();

/** A CPU at the start of a source, which lies at 1000. Its stack is below 8000. */
export function start(code: string, model = "mc6809"): CPU {
  const cpu = new library.CPU(model);
  cpu.load(assemble(code, model, { origin: 0x1000, name: "test.asm" }));
  cpu.start();
  cpu.s = 0x8000;
  return cpu;
}

export function assembleFile(path: string, model: string, symbols = {}): Program {
  return assemble(read(path), model, { symbols, name: path });
}
