import assert from "node:assert/strict";
import { test } from "node:test";
import * as lib from "lib6x09";
import { Board } from "lib6x09";
import { assembleFile, read, text, wordAt } from "./tree.js";

function afterTyping(board: Board, keys: string): Board {
  board.type(keys);
  assert.ok(board.settle());
  return board;
}

test("every board can be made and described", () => {
  for (const name of lib.BOARDS) {
    const { summary, options } = Board.describe(name);
    assert.ok(summary && options.every((option) => option.name && option.help));
    assert.equal(new Board(name).name, name);
  }
  assert.throws(() => new Board("assist09").run(1), { name: "StateError", message: /ASSIST09/ });
});

test("a console echoes, and a device shows its state", () => {
  const board = new Board("sbc", { cpu: "hd6309", acia: "E008", pace: true });
  board.fitRom(read("tests/boards/echo.asm"), { name: "echo.asm" });
  board.reset();
  board.send("ab");
  board.pause(0.1);
  assert.equal(board.pending, 3);
  assert.equal(text(afterTyping(board, "c").receive()), ">aabbcc");
  assert.deepEqual([board.model, board.text, board.idle], ["hd6309", "", true]);
  assert.ok(Object.keys(board.showDevice(board.devices[0] ?? "")).length > 0);
  assert.throws(() => board.picture, lib.UnsupportedError);
});

test("a description makes a board, or says where it is wrong", () => {
  const board = Board.fromDescription(read("examples/boards/six-chip.board"), "six-chip.board");
  assert.deepEqual([board.name, board.clockRate], ["six-chip", 1843200]);
  assert.throws(() => Board.fromDescription("cpu mc6809\nfrob\n", "x.board"), /x.board:2: /);
});

test("the Pegasus shows what is typed, as text and as a picture", () => {
  const board = afterTyping(new Board("pegasus"), "");
  const before = board.picture;
  const { width, height, pixels } = afterTyping(board, "MSB000B0FF").picture;
  assert.match(board.text, /B000.*B0FF/);
  assert.equal(pixels.length, 4 * width * height);
  assert.ok(pixels.every((byte, index) => index % 4 < 3 || byte === 0xff));
  assert.notDeepEqual(pixels, before.pixels);
});

test("a program that is loaded before the first reset outlasts the monitor's start", () => {
  const board = new Board("pegasus", {}, { reset: false });
  assert.equal(board.cycles, 0);
  board.load(assembleFile("tests/snapshots/programs/sum09.asm", "mc6809", { BASE: 0xb200 }));
  assert.equal(wordAt(afterTyping(board, "MGB200.").read(0xb240, 2), 0), (200 * 201) / 2);
});

test("the SYM's keys light its digits", () => {
  const board = new Board("sym169");
  for (const key of ["MEM", "0", "0", "1", "0", "CR"]) board.tap(key);
  board.run(100_000);
  board.write(0x10, [0x81]);
  board.settle();
  const digits = board.segments.map((lit) => lit & 0x7f);
  assert.deepEqual(digits, [0x3f, 0x3f, 0x06, 0x3f, 0x7f, 0x06]); // 0010 81
  assert.throws(() => board.setKey("HYPER", true), /the key "HYPER"/);
});

test("a key beeps, and the sound comes in pieces that join", () => {
  const [whole, pieces] = [1, 10].map((count) => {
    const board = afterTyping(new Board("sym169"), "");
    const begin = board.cycles;
    board.takeSound();
    board.tap("MEM");
    return Array.from({ length: count }, (_, piece) => {
      const start = board.cycles - begin;
      board.run(((piece + 1) * 400_000) / count - start);
      const { cycles, edges } = board.takeSound();
      assert.equal(cycles, board.cycles - begin - start);
      return edges.map((edge) => start + edge);
    }).flat();
  });
  assert.ok(whole && whole.length > 50);
  assert.deepEqual(pieces, whole);
});

test("a tape carries memory to another machine", () => {
  const [saver, loader] = [new Board("sym169"), new Board("sym169")];
  saver.write(0x200, [1, 2, 3, 4]);
  saver.record();
  const wav = afterTyping(saver, "S21-200-203\r").endRecording();
  assert.throws(() => saver.endRecording(), lib.StateError);

  loader.play(wav);
  assert.throws(() => loader.play(wav.subarray(0, 20)), lib.FormatError);
  assert.deepEqual([...afterTyping(loader, "L2\r").read(0x200, 4)], [1, 2, 3, 4]);
  assert.ok(loader.tape && loader.tape.position > 1);
  loader.ejectTape();
  assert.equal(loader.tape, null);
});

test("a disk is written in place, unless it is told not to be", () => {
  const cases = [
    [{}, "R.W", "W"],
    [{ discardWrites: true }, "R.W", "R"],
    [{ readOnly: true }, "R!R", "R"],
  ] as const;
  for (const [options, printed, stored] of cases) {
    const board = new Board("picothing");
    const image = Buffer.alloc(2048, "R");
    board.insertDisk(image, { ...options, name: "card.img" });
    board.load(assembleFile("tests/boards/disk.asm", "mc6809"));
    board.reset();
    assert.equal(text(afterTyping(board, "r1w1Wr1").receive()), printed);
    assert.equal(text(image.subarray(1023, 1025)), `${stored}R`);
    const faults = board.takeDiskErrors().map(({ message }) => message.includes("card.img"));
    assert.deepEqual(faults, printed.includes("!") ? [true] : []);
  }
});
