/** Snapshots pass to and from the command, and those of every release open. */
import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import * as lib from "lib6x09";
import { Board, CPU, MCU } from "lib6x09";
import { command, read, scratchFolder, source } from "./tree.js";

const stored = (name: string) => gunzipSync(read(`tests/snapshots/${name}.gz`));
const CARD = new Uint8Array(2048);
const DESCRIPTION = "tests/snapshots/programs/everything.board";

/** The machine that tests/snapshots/make-snapshots used, and the command's words for it. */
function machineFor(name: string): [lib.Machine, string[]] {
  if (name === "m68hc05") return [new CPU(name, { addressBits: 12 }), ["--cpu", name]];
  if (lib.MODELS.includes(name)) return [new CPU(name), ["--cpu", name]];
  if (lib.PARTS.includes(name)) return [new MCU(name), ["--mcu", name]];
  if (name === "sbc") {
    return [new Board(name, "acia=E008"), ["--board", name, "--option", "acia=E008"]];
  }
  if (name !== "described" && name !== "multicomp09") return [new Board(name), ["--board", name]];
  const [board, word] =
    name === "described"
      ? [Board.fromDescription(read(DESCRIPTION), DESCRIPTION), join(source, DESCRIPTION)]
      : [new Board(name), name];
  board.insertDisk(CARD, { discardWrites: true });
  return [board, ["--board", word, "--disk", "card", "--discard-writes"]];
}

for (const file of readdirSync(join(source, "tests/snapshots/format-1"))) {
  if (!file.endsWith(".gz")) continue;
  const name = file.slice(0, -3);

  test(`the stored ${name} runs on as in the command, and each opens the other's`, (context) => {
    const folder = scratchFolder(context);
    const [machine, words] = machineFor(name);
    const byCommand = (snapshot: Uint8Array) => {
      writeFileSync(join(folder, "card"), CARD);
      writeFileSync(join(folder, "in"), snapshot);
      command(folder, "run", ...words, "--resume", "in", "--cycles", "50000", "--save", "out");
      return new Uint8Array(readFileSync(join(folder, "out")));
    };
    const byPackage = (snapshot: Uint8Array) => {
      machine.restore(snapshot);
      machine.run(50_000);
      return machine.snapshot();
    };
    const [theirs, ours] = [byCommand, byPackage].map((run) => run(stored(`format-1/${name}`)));
    assert.ok(theirs && ours && Buffer.compare(theirs, ours) === 0);
    assert.ok(Buffer.compare(byCommand(ours), byPackage(theirs)) === 0);
  });
}

test("the snapshots of Python's release 1.0 open", () => {
  const cpu = new CPU();
  cpu.restore(stored("python-1.0/mc6809.snapshot")); // five passes of INC $10, INC $4000, BRA
  cpu.run(6 + 7 + 3);
  assert.deepEqual([cpu.cycles, cpu.memory[0x10], cpu.memory[0x4000]], [6 * 16, 6, 6]);

  const narrow = new CPU("m6805", { addressBits: 11 });
  narrow.restore(stored("python-1.0/m6805.snapshot"));
  assert.equal(narrow.memory[0x7ff], 0x5a);
});

test("a snapshot holds regions and ROM, and views follow it", () => {
  const make = () => {
    const cpu = new CPU();
    const banks = cpu.addRegion("banks", 0x8000);
    cpu.mapRam(0x4000, 0x7fff, banks);
    return { cpu, banks, memory: cpu.memory };
  };
  const [first, second] = [make(), make()];
  first.banks[0x7000] = 1;
  first.cpu.load([0x7c, 0, 0], { address: 0, rom: true }); // INC $0000
  second.cpu.restore(first.cpu.snapshot());
  second.cpu.step();
  assert.deepEqual([second.banks[0x7000], second.memory[0], second.cpu.pc], [1, 0x7c, 3]);
  assert.throws(() => new CPU().restore(first.cpu.snapshot()), lib.FormatError);
});

test("a snapshot that is refused changes nothing", () => {
  const cpu = new CPU();
  const before = cpu.snapshot();
  const good = stored("format-1/mc6809");
  const damaged = Uint8Array.from(good, (byte, at) => (at === 100 ? ~byte : byte));
  for (const bad of [[], good.subarray(0, -1), damaged, stored("format-1/pegasus")]) {
    assert.throws(() => cpu.restore(bad), lib.FormatError);
  }
  assert.deepEqual(cpu.snapshot(), before);
});
