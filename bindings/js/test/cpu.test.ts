import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import * as lib from "lib6x09";
import { CPU } from "lib6x09";
import { WORKLOADS, read, start, wordAt } from "./tree.js";

test("load() gives the package's exports, and the same each time", async () => {
  const library = await lib.load();
  assert.equal(library.CPU, CPU);
  assert.equal(await lib.load(), library);
  assert.deepEqual(library.MODELS, ["mc6809", "hd6309", "m6805", "m146805", "m68hc05"]);
  const { version } = JSON.parse(read("bindings/js/package.json").toString()) as typeof lib;
  assert.equal(library.version, version);
});

test("a program in memory runs from the reset vector", () => {
  const cpu = new CPU("mc6809");
  cpu.memory.set([0x86, 7, 0xc6, 6, 0x3d, 0xdd, 0x10], 0x1000); // LDA, LDB, MUL, STD
  cpu.memory.set([0x10, 0x00], 0xfffe);
  cpu.reset();
  const { cycles } = cpu;
  assert.deepEqual([cpu.pc, cpu.step(), cpu.a, cpu.stepCycles()], [0x1000, "step", 7, 2]);
  assert.equal(cpu.run(12), "budget");
  assert.deepEqual([cpu.cycles - cycles, wordAt(cpu.memory, 0x10)], [2 + 2 + 11 + 5, 42]);
});

for (const { file, model, checksum } of WORKLOADS) {
  test(`${file} gives its checksum on both engines`, () => {
    const [fast, slow] = [true, false].map((mappedEngine) => {
      const cpu = Object.assign(new CPU(model), { mappedEngine });
      cpu.load(read(`tests/workloads/${file}`));
      cpu.reset();
      while (!wordAt(cpu.memory, 0x12) && cpu.cycles < 1e8) cpu.run(20_000);
      assert.equal(wordAt(cpu.memory, 0x10), checksum);
      return cpu.snapshot();
    });
    assert.deepEqual(fast, slow);
  });
}

test("a long run of the shortest instructions does not grow either stack", () => {
  for (const [model, nop] of Object.entries({ mc6809: 0x12, hd6309: 0x12, m146805: 0x9d })) {
    const cpu = new CPU(model);
    cpu.memory.fill(nop);
    cpu.reset();
    if (model === "hd6309") cpu.md = 1;
    const { cycles } = cpu;
    assert.equal(cpu.run(20_000_000n), "budget");
    assert.equal(cpu.cycles - cycles, 20_000_000);
  }
});

test("registers and flags are properties", () => {
  const cpu = new CPU("HD6309");
  cpu.q = 0xfedcba98;
  assert.deepEqual([cpu.q, cpu.d, cpu.a, cpu.w, cpu.f], [0xfedcba98, 0xfedc, 0xfe, 0xba98, 0x98]);
  cpu.cc = 0x10;
  cpu.carry = true;
  assert.deepEqual([cpu.cc, cpu.flags, cpu.irqMask, cpu.zero], [0x11, "...I...C", true, false]);
  assert.deepEqual([cpu.registers.b, "d" in cpu.registers, cpu.registerBits.q], [0xdc, false, 32]);
  assert.deepEqual(Object.keys(new CPU("m6805").registers).sort(), ["a", "cc", "pc", "s", "x"]);
});

test("a machine shows its registers", () => {
  const cpu = Object.assign(new CPU("m6805"), { a: 1, x: 2, s: 0x7f, pc: 0x100, cc: 0xe9 });
  assert.equal(inspect(cpu), "<m6805 pc=$0100 a=$01 x=$02 s=$7F cc=.I..C cycles=0>");
});

test("wrong arguments are refused, not cut to size", () => {
  const cpu = new CPU("m6805", { addressBits: 11 });
  assert.equal(cpu.memory.length, 0x800);
  assert.throws(() => new CPU("z80"), /no model is called "z80"; there are: mc6809/);
  assert.throws(() => new CPU("m6805", { adressBits: 11 } as never), /"adressBits"/);
  assert.throws(() => cpu.y, /the m6805 has no register "y"/);
  assert.throws(() => cpu.overflow, lib.ArgumentError);
  assert.throws(() => (cpu.a = 256), lib.OutOfRangeError);
  assert.throws(() => (cpu.firq = true), lib.ArgumentError);
  assert.throws(() => cpu.run(-1), lib.OutOfRangeError);
  assert.throws(() => cpu.read(0x7ff, 2), lib.OutOfRangeError);
  assert.throws(() => cpu.write(0, [256]), lib.OutOfRangeError);
  assert.throws(() => cpu.read("nowhere"), lib.SymbolError);
  for (const bad of ["1", 1.5, NaN, null] as never[]) {
    assert.throws(() => (cpu.a = bad), TypeError);
    assert.throws(() => cpu.run(bad), TypeError);
  }
  assert.throws(() => cpu.mapIo(0, 1, (() => 0) as never), TypeError);
  assert.throws(() => cpu.mapRam(0, 15, new Uint8Array(16)), /addRegion/);
});

test("I/O is served to the byte, in the cycle of the access", () => {
  const cpu = start(" ldd $4000\n std $4001\n");
  const begin = cpu.cycles;
  const seen: unknown[] = [];
  class Port {
    value = 0x5a;
    read(address: number) {
      seen.push([cpu.cycles - begin, cpu.cycleKind, address]);
      return this.value;
    }
    write(address: number, value: number) {
      seen.push([cpu.cycles - begin, cpu.cycleKind, address, value]);
    }
  }
  cpu.memory[0x4000] = 0x11;
  cpu.mapIo(0x4001, 0x4001, new Port());
  cpu.run(12);
  assert.deepEqual(seen, [
    [5, "read", 0x4001],
    [10, "write", 0x4001, 0x11],
  ]);
  assert.deepEqual([cpu.memory[0x4002], cpu.peek(0x4001), cpu.peek(0x4000)], [0x5a, null, 0x11]);
  assert.throws(() => cpu.read(0x4000, 2), /\$4001 cannot be read/);
});

test("ROM ignores the CPU, and the RAM beneath it comes back", () => {
  const cpu = start(" inc $4000\n inc $4000\n");
  cpu.memory[0x4000] = 1;
  cpu.mapRom(0x4000, 0x4001, [7, 8]);
  cpu.step();
  assert.deepEqual([...cpu.read(0x4000, 3)], [7, 8, 0]);
  cpu.mapRam(0x4000, 0x4001);
  cpu.step();
  assert.equal(cpu.peek(0x4000), 2);
  assert.throws(() => cpu.mapRom(0, 2, [1, 2]), /needs 3 bytes, not 2/);
});

test("a callback switches banks", () => {
  const cpu = start("again stb $FF00\n stb $4005\n incb\n cmpb #4\n bne again\n sync\n");
  const banks = cpu.addRegion("banks", 0x10000);
  const write = (_: number, bank: number) => cpu.mapRam(0x4000, 0x7fff, banks.subarray(bank << 14));
  cpu.mapIo(0xff00, 0xff00, { write });
  cpu.run();
  assert.deepEqual([cpu.state, banks[0x4005], banks[0xc005]], ["sync", 1, 3]);
  assert.deepEqual(cpu.locate(0x4005), { region: "banks", offset: 0xc005 });
  assert.deepEqual([cpu.addressOf("banks:0x8005"), ...cpu.read("banks:0x8005")], [null, 2]);
  cpu.mapRam(0x4000, 0x7fff, { region: "banks", offset: 0x8000 });
  assert.deepEqual([cpu.peek(0x4005), cpu.regions], [2, { banks: 0x10000 }]);
});

test("hooks see reads, writes, instructions, calls and returns", () => {
  const cpu = start(" bsr copy\n sync\ncopy lda $20\n sta $21\n rts\n");
  const seen: unknown[] = [];
  const note =
    (what: string) =>
    (...values: unknown[]) =>
      seen.push([what, ...values]);
  cpu.memory[0x20] = 9;
  cpu.onCall(0, 0xffff, note("call"));
  cpu.onExecute("copy", "copy", note("execute"));
  cpu.onRead(0x20, 0x21, note("read"));
  cpu.onWrite(0x20, 0x21, note("write"));
  cpu.onWrite(0x20, 0x21, note("removed")).remove();
  cpu.onReturn(0, 0xffff, note("return"));
  cpu.run();
  assert.deepEqual(seen, [
    ["call", 0x1003, 0x1002],
    ["execute", 0x1003],
    ["read", 0x20, 9],
    ["write", 0x21, 9],
    ["return", 0x1002],
  ]);
});

test("a line interrupts, and a hook stops the run", () => {
  const cpu = start(" andcc #0\nloop bra loop\nhandler bra handler\n org $FFF8\n fdb handler\n");
  const seen: unknown[] = [];
  cpu.onInterrupt((...entry) => {
    seen.push(entry);
    cpu.stop();
  });
  cpu.irq = true;
  assert.equal(cpu.run(), "requested");
  assert.deepEqual([seen, cpu.irq, cpu.s], [[["irq", 0x1004]], true, 0x8000 - 12]);
});

test("ticks, wait states and stolen cycles keep time", () => {
  const cpu = start(" lda $4000\n lda $4000\n fcb 1\n");
  const { cycles } = cpu;
  cpu.tick();
  assert.deepEqual([cpu.cycles - cycles, cpu.state], [1, "mid-instruction"]);
  cpu.step();
  cpu.setWaitStates(0x4000, 0x40ff, 3);
  assert.equal(cpu.stepCycles(), 5 + 3);
  cpu.steal(10);
  assert.equal(cpu.cycles - cycles, 5 + 8 + 10);
  cpu.stopAtUndefined = true;
  assert.deepEqual([cpu.run(100), cpu.pc], ["undefined", 0x1006]);
});
