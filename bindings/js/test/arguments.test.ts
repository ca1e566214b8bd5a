/** Values that JavaScript lets through, and WebAssembly would take as something else. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { Board, CPU, MCU, OutOfRangeError, Symbols, assemble } from "lib6x09";
import { start } from "./tree.js";

test("any true value asserts a line, such as a bit of a status register", () => {
  for (const level of [0x80, 0x100, 0.5, "on"] as never[]) {
    const cpu = start(" andcc #0\n bra *\n org $FFF8\n fdb $2000\n");
    cpu.step();
    cpu.irq = cpu.stopAtUndefined = level;
    cpu.step();
    assert.deepEqual([cpu.pc, cpu.irq, cpu.stopAtUndefined], [0x2000, true, true]);
  }
});

test("null is neither a name nor a voltage", () => {
  const [cpu, mcu, board] = [new CPU(), new MCU("mc68705r3"), new Board("sym169")];
  const nothing = null as never;
  const ways = [
    () => cpu.evaluate(nothing),
    () => cpu.addRegion(nothing, 256),
    () => cpu.symbols.set(nothing, 1),
    () => board.tap(nothing),
    () => mcu.setVoltage("an0", nothing),
  ];
  for (const way of ways) assert.throws(way, TypeError, way.toString());
  assert.throws(() => board.pause(-1), OutOfRangeError);
});

test("symbols come from a Map too, and all of them or none", () => {
  const program = assemble(" lda #N", "mc6809", { symbols: new Map([["N", 7]]) });
  assert.deepEqual([...program.encode()], [0x86, 7]);
  const symbols = new Symbols();
  assert.throws(() => symbols.update({ good: 1, bad: 0.5 }), TypeError);
  assert.throws(() => symbols.update(5 as never), TypeError);
  assert.deepEqual([...symbols], []);
});

test("a list of numbers is no disk, since the guest's writes would not reach it", () => {
  const list = new Array(512).fill(0) as never;
  assert.throws(() => new Board("picothing").insertDisk(list), TypeError);
});

test("a CPU takes options as the command spells them", () => {
  assert.equal(new CPU("m6805", "address-bits=11").size, 2048);
});

test("a Program goes into a region, where its labels stand for its bytes", () => {
  const cpu = new CPU();
  const banks = cpu.addRegion("banks", 0x8000);
  const program = assemble(" org $C000\n nop\nsecond rts");
  cpu.load(program, { address: "banks:0x4000" });
  assert.deepEqual([...banks.subarray(0x4000, 0x4002)], [0x12, 0x39]);
  cpu.mapRam(0x8000, 0xbfff, "banks:0x4000");
  assert.deepEqual([cpu.symbols.get("second"), cpu.addressOf("second")], [0xc001, 0x8001]);
  assert.throws(() => cpu.load(program, { address: 0x1000 }), TypeError);
});

test("typeEscaped() takes the escapes of --type", () => {
  const board = new Board("sym169");
  board.typeEscaped(String.raw`\w\{MEM}\x31\060\r`);
  board.settle();
  assert.match(board.text, /0010/);
  assert.throws(() => board.typeEscaped(String.raw`\q`), /bad escape/);
});
