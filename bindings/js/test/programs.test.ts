/** The assembler, the disassembler, files and symbols. */
import assert from "node:assert/strict";
import { test } from "node:test";
import * as lib from "lib6x09";
import { CPU, Program, assemble } from "lib6x09";
import { read, text } from "./tree.js";

const DELAY = " org $2000\nstart ldb #3\nloop decb\n bne loop\n rts\n fcb 9\n end start\n";
const BYTES = Uint8Array.of(0xc6, 3, 0x5a, 0x26, 0xfd, 0x39, 9);

test("a program has bytes, an entry, names, lines and a listing", () => {
  const { segments, entry, symbols, listing, model } = assemble(DELAY, "mc6809", { name: "d.asm" });
  assert.deepEqual([[...segments], entry, model], [[[0x2000, BYTES]], 0x2000, "mc6809"]);
  assert.deepEqual(Object.fromEntries(symbols), { start: 0x2000, loop: 0x2002 });
  assert.deepEqual([symbols.get("LOOP"), symbols.get("none")], [0x2002, undefined]);
  assert.equal(symbols.locate(0x2003), "$2003 loop+1 (d.asm:4)");
  assert.deepEqual([symbols.addressOfLine(5), symbols.addressOfLine(9)], [0x2005, null]);
  assert.deepEqual([symbols.isData(0x2005), symbols.isData(0x2006)], [false, true]);
  assert.equal(lib.Symbols.read(listing).get("loop"), 0x2002);
});

test("every fault is reported with its line", () => {
  assert.throws(
    () => assemble(" nop\n lda #nowhere\n frob\n", "mc6809", { name: "bad.asm" }),
    (error) => {
      assert.ok(error instanceof lib.AssemblyError);
      assert.match(error.message, /^bad.asm:2: .*nowhere/);
      const places = error.messages.map(({ severity, file, line }) => [severity, file, line]);
      assert.deepEqual(places, [
        ["error", "bad.asm", 2],
        ["error", "bad.asm", 3],
      ]);
      return true;
    },
  );
});

test("options reach the assembler", () => {
  const files: Record<string, string> = { "src/defs.inc": "TWO equ 2\n" };
  const program = assemble(' include "defs.inc"\n fcb ONE,TWO\n warning "hm"\n', "hd6309", {
    name: "src/main.asm",
    origin: 0x10,
    dialect: "lwasm",
    symbols: { ONE: 1 },
    include: (path) => files[path],
  });
  assert.deepEqual([...program.segments], [[0x10, Uint8Array.of(1, 2)]]);
  assert.deepEqual([program.warnings[0]?.severity, program.warnings[0]?.line], ["warning", 3]);
  assert.throws(() => assemble(' include "defs.inc"\n'), lib.AssemblyError);
  assert.throws(() => assemble("", "mc6809", { dialect: "gas" }), /there are: motorola/);
  assert.throws(() => assemble("", "mc6809", { pragmas: ["frob"] }), /the pragma "frob"/);
});

test("source is read as people save it", () => {
  const saved = [
    Buffer.from(`\ufeff${DELAY.replaceAll("\n", "\r\n")}`),
    Buffer.from(`\ufeff${DELAY}`, "utf16le"),
    Buffer.from(DELAY.replaceAll("\n", "\r")),
  ];
  for (const file of saved) {
    assert.deepEqual(assemble(file).encode(), BYTES);
    assert.equal(lib.decodeText(file), DELAY);
  }
  assert.equal(lib.decodeText(Buffer.from("* café\r\n", "latin1")), "* café\n");
});

test("each format is read back, and known by its content", () => {
  for (const format of ["s19", "ihex", "decb", "elf", "flex", "dragon", "cas"] as const) {
    const file = assemble(DELAY).encode(format);
    assert.equal(lib.detectFormat(file), format);
    assert.deepEqual([...Program.read(file).segments], [[0x2000, BYTES]]);
  }
  assert.match(text(new Program([[0x2000, [0x12]]]).encode("s19")), /^S104200012C9$/m);
  assert.equal(lib.detectFormat(DELAY), "text");
});

test("a machine loads source, records and raw bytes", () => {
  const cpu = new CPU();
  cpu.load(DELAY);
  cpu.load(Buffer.from(" org 1\n fcb 1\n"), { name: "one.asm" });
  cpu.load("two fcb 2\n", { address: 2 });
  cpu.load([3], { address: 3, rom: true });
  cpu.load(text(new Program([[4, [4]]]).encode("ihex")));
  cpu.start();
  assert.deepEqual([cpu.pc, cpu.evaluate("loop + two")], [0x2000, 0x2004]);
  assert.deepEqual([...cpu.read(1, 4)], [1, 2, 3, 4]);
});

test("a bad file is named with its line, and changes nothing", () => {
  const cpu = new CPU();
  const before = cpu.snapshot();
  const damaged = "S104200012C9\nS104200112FF\nS9030000FC\n";
  const fault = { name: "FormatError", file: "x.s19", line: 2 };
  assert.throws(() => cpu.load(damaged, { name: "x.s19" }), fault);
  assert.throws(() => cpu.load(" nop\n frob\n"), { name: "AssemblyError", line: 2 });
  assert.throws(() => cpu.load([0, 1]), /address/);
  assert.throws(() => cpu.load([0, 1], { address: 0xffff }), lib.OutOfRangeError);
  assert.deepEqual(cpu.snapshot(), before);
});

test("instructions are text and data", () => {
  const options = { address: 0x2000, symbols: { loop: 0x2002 } };
  assert.deepEqual(lib.disassemble(BYTES, "mc6809", options)[2], {
    address: 0x2003,
    data: Uint8Array.of(0x26, 0xfd),
    mnemonic: "BNE",
    text: "BNE   loop",
    validity: "documented",
    flow: "branch",
    target: 0x2002,
    reference: null,
  });
  const patch = lib.assembleLine("bne loop", "mc6809", { ...options, address: 0x2003 });
  assert.deepEqual([...patch], [0x26, 0xfd]);

  const cpu = new CPU();
  cpu.load(DELAY);
  const mnemonics = cpu.disassemble("start", 4).map(({ mnemonic }) => mnemonic);
  assert.deepEqual(mnemonics, ["LDB", "DECB", "BNE", "RTS"]);
});

test("a disassembly assembles to the same bytes", () => {
  const program = Program.read(read("tests/workloads/hd6309-native.s19"));
  const again = assemble(program.disassemble({ model: "hd6309", source: true }), "hd6309");
  assert.deepEqual(again.segments, program.segments);
});
