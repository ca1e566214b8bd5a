/** Compares the package's 6809 with that of wpc-emu, which it fetches into the build tree. It fails
 * unless ours is at least twice as fast over the workloads. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { CPU } from "lib6x09";
import { WORKLOADS, build, read, wordAt } from "./tree.js";

const PEER = "wpc-emu@0.35.8";
const SLICE = 20_000; // cycles
const SLICES = 5; // in one timing, which is short so that some are undisturbed
const ROUNDS = 150; // of which the best counts, so V8 has warmed up

interface PeerModule {
  getInstance(
    write: (address: number, value: number) => void,
    read: (address: number) => number | undefined,
  ): { reset(): void; steps(cycles: number): void };
}

/** A new copy each time, because V8 runs one fastest that has seen only one machine. */
function loadPeer(): PeerModule {
  const folder = join(build, "peer");
  const file = join(folder, "node_modules/wpc-emu/lib/boards/up/cpu6809.js");
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    const quietly = ["--no-save", "--no-audit", "--no-fund", "--ignore-scripts"];
    execFileSync("npm", ["install", "--prefix", folder, ...quietly, PEER]);
  }
  const require = createRequire(import.meta.url);
  Reflect.deleteProperty(require.cache, require.resolve(file));
  return require(file) as PeerModule;
}

interface Runner {
  memory: Uint8Array;
  run(): unknown;
}

function loaded(file: string): CPU {
  const cpu = new CPU("mc6809");
  cpu.load(read(`tests/workloads/${file}`));
  cpu.reset();
  return cpu;
}

const CONTENDERS: Record<string, (cpu: CPU) => Runner> = {
  mapped: (cpu) => ({ memory: cpu.memory, run: () => cpu.run(SLICE) }),
  "wpc-emu": (cpu) => {
    const memory = cpu.memory.slice();
    const theirs = loadPeer().getInstance(
      (address, value) => (memory[address] = value),
      (address) => memory[address],
    );
    theirs.reset();
    return { memory, run: () => theirs.steps(SLICE) };
  },
  "all I/O": (cpu) => {
    const { memory } = cpu;
    cpu.mapIo(0, 0xffff, {
      read: (address) => memory[address] ?? 0,
      write: (address, value) => (memory[address] = value),
    });
    return { memory, run: () => cpu.run(SLICE) };
  },
  "step()": (cpu) => ({
    memory: cpu.memory,
    run() {
      for (let left = SLICE; left > 0; ) left -= cpu.stepCycles();
    },
  }),
};

function megahertz(runner: Runner): number {
  const start = performance.now();
  for (let slice = 0; slice < SLICES; slice++) runner.run();
  return (SLICE * SLICES) / (performance.now() - start) / 1000;
}

function printRow(label: string, cells: string[]): void {
  console.log(label.padEnd(18) + cells.map((cell) => cell.padStart(9)).join(""));
}

console.log(`Emulated MHz in Node ${process.version}, and the ratio of mapped to ${PEER}`);
printRow("", [...Object.keys(CONTENDERS), "ratio"]);
const ratios = WORKLOADS.filter(({ model }) => model === "mc6809").map(({ file, checksum }) => {
  const entries = Object.values(CONTENDERS).map((make) => ({ ...make(loaded(file)), best: 0 }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const entry of entries) entry.best = Math.max(entry.best, megahertz(entry));
  }
  for (const { memory } of entries) assert.equal(wordAt(memory, 0x10), checksum, file);
  const [ours = 0, theirs = 0] = entries.map(({ best }) => best);
  printRow(file, [...entries.map(({ best }) => best.toFixed(0)), (ours / theirs).toFixed(2)]);
  return ours / theirs;
});

const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
console.log(`The geometric mean of the ratios is ${mean.toFixed(2)}, and should be at least 2.`);
if (mean < 2) process.exitCode = 1;
