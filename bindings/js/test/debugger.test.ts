import assert from "node:assert/strict";
import { test } from "node:test";
import * as lib from "lib6x09";
import { Debugger } from "lib6x09";
import { start, text } from "./tree.js";

const COUNT = `main  bsr   bump
      bra   main
bump  inca
      sta   $20
      rts
`;
const PASS = 7 + 2 + 4 + 5 + 3;

function debug(code = COUNT): [lib.Machine, Debugger] {
  const cpu = start(code);
  return [cpu, new Debugger(cpu, { history: true, sources: () => code })];
}

test("a breakpoint has a condition, counts and a call stack", () => {
  const [cpu, debugging] = debug();
  const breakpoint = debugging.breakAt("test.asm:4", { condition: "a >= 3" });
  breakpoint.ignore(2);
  const report = debugging.run();
  assert.deepEqual([report.reason, report.location], ["breakpoint", "$1005 bump+1 (test.asm:4)"]);
  assert.deepEqual([cpu.a, breakpoint.hits, report.breakpoint?.id], [5, 3, breakpoint.id]);
  const frames = debugging.frames.map(({ entry, returnAddress }) => [entry, returnAddress]);
  assert.deepEqual(frames, [[0x1004, 0x1002]]);
  assert.deepEqual(
    [debugging.frames[0]?.stack, debugging.frames[0]?.callerStack],
    [0x7ffe, 0x8000],
  );
  assert.deepEqual(debugging.frames[0]?.returnAt, [0x7ffe, 0x7fff]);
  breakpoint.enabled = false;
  assert.equal(debugging.run(1000).reason, "budget");
  breakpoint.remove();
  assert.throws(() => debugging.breakAt("bump", { condition: "a +" }), lib.LibraryError);
  assert.deepEqual(debugging.breakpoints, []);
});

test("only an essential hook is called in the past", () => {
  const [cpu, debugging] = debug("loop inca\n sta $20\n bra loop");
  const plain: number[] = [];
  const essential: number[] = [];
  cpu.onWrite(0x20, 0x20, (_, value) => plain.push(value));
  debugging.step({ count: 6 });
  debugging.run({ back: true });
  cpu.onWrite(0x20, 0x20, (_, value) => essential.push(value), { essential: true });
  debugging.step({ count: 9 });
  assert.deepEqual({ plain, essential }, { plain: [1, 2, 3], essential: [1, 2, 3] });
});

test("a watchpoint reports the access, and a catchpoint the interrupt", () => {
  const [, watching] = debug();
  watching.watch(0x20, 0x20, { condition: "a == 2" });
  const { access, instruction, address, value, oldValue } = watching.run();
  assert.deepEqual([access, instruction, address, value, oldValue], ["write", 0x1005, 0x20, 2, 1]);
  assert.equal(watching.step().address, null);

  const [, catching] = debug(" nop\n swi2\n");
  catching.catch("swi2");
  assert.equal(catching.run().interrupt, "swi2");
});

test("steps go into, over and out, and back again", () => {
  const [cpu, debugging] = debug();
  const before = cpu.snapshot();
  assert.equal(debugging.step({ count: 2 }).pc, 0x1005);
  assert.equal(debugging.stepOut().pc, 0x1002);
  assert.equal(debugging.stepOver({ count: 2, byLine: true }).pc, 0x1002);
  assert.deepEqual([debugging.stepOver({ back: true }).pc, cpu.a], [0x1000, 1]);
  assert.deepEqual([debugging.backToWrite(0x20).pc, cpu.peek(0x20)], [0x1005, 0]);
  assert.equal(debugging.run({ back: true }).reason, "history-start");
  assert.deepEqual(cpu.snapshot(), before);
  assert.throws(() => new Debugger(start(COUNT)).step({ back: true }), lib.StateError);
});

test("a motion can be done in slices", () => {
  const [cpu, debugging] = debug(" bsr wait\n nop\nwait leax 1,x\n bne wait\n rts\n");
  let slices = 1;
  let report = debugging.stepOver({ cycles: 100_000 });
  for (; report.reason === "budget"; slices++) report = debugging.resume(100_000);
  assert.deepEqual([report.reason, cpu.pc], ["step", 0x1002]);
  assert.equal(slices, Math.ceil((0x10000 * (5 + 3)) / 100_000));
});

test("history repeats the host's changes", () => {
  const cpu = start(COUNT);
  const debugging = new Debugger(cpu, { history: true });
  debugging.run({ cycles: 10 * PASS });
  cpu.a = 100;
  debugging.run({ cycles: 3 * PASS });
  const { memory } = cpu;
  memory[0x30] = 1;
  debugging.run({ cycles: 3 * PASS });
  memory[0x31] = 2;
  debugging.run({ cycles: 4 * PASS });
  assert.equal(debugging.run({ back: true }).reason, "history-start");
  debugging.run({ cycles: 25 * PASS });
  assert.deepEqual([cpu.a, ...cpu.read(0x30, 2), debugging.replaying], [115, 1, 2, false]);
});

test("a board goes back through its input, and does not print twice", () => {
  const board = new lib.Board("sbc");
  board.fitRom(`
      org   $C000
start ldd   #$0315
      sta   $A000
      stb   $A000
get   lda   $A000
      lsra
      bcc   get
      lda   $A001
      sta   $A001
      bra   get
      org   $FFFE
      fdb   start`);
  board.reset();
  const debugging = new Debugger(board, { history: true });
  debugging.step();
  board.type("x");
  board.y = 5;
  debugging.run({ cycles: 100_000 });
  const present = board.snapshot();
  const { cycles } = board;
  debugging.run({ back: true });
  debugging.run({ cycles: cycles - board.cycles });
  assert.deepEqual([board.snapshot(), text(board.receive())], [present, "x"]);
});

test("history goes back over inputs that an alarm or a listener made, and calls neither again", () => {
  for (const source of ["alarm", "listener"]) {
    const mcu = new lib.MCU("mc68705p3");
    mcu.load(` org $100
start bset 0,5
loop  com 1
      lda 0
      sta $40
next  bra loop
      org $7FE
      fdb start`);
    mcu.reset();
    mcu.step();
    let calls = 0;
    const count = () => mcu.setPort("a", ++calls);
    if (source === "listener") mcu.onPin(count, "pb0");
    else for (const pass of [0, 1, 2]) mcu.at(mcu.cycles + 3 + pass * (6 + 4 + 5 + 4), count);

    const debugging = new Debugger(mcu, { history: true });
    debugging.breakAt("next");
    const stored = [false, false, false, true, true, false, false].map((back) => {
      debugging.run({ back });
      return mcu.peek(0x40);
    });
    assert.deepEqual([stored, calls], [[1, 2, 3, 2, 1, 2, 3], 3], source);
  }
});

test("a run without a limit ends when the CPU sleeps for good, and goes back from there", () => {
  const [cpu, debugging] = debug(" inca\n sync\n");
  assert.deepEqual([debugging.run().reason, cpu.state], ["budget", "sync"]);
  assert.match(debugging.execute("continue"), /sleeps with nothing to wake it/);
  assert.doesNotMatch(debugging.execute("reverse-continue"), /sleeps/);
  assert.deepEqual([cpu.pc, cpu.a], [0x1000, 0]);
  assert.match(debugging.execute("continue"), /sleeps with nothing to wake it/);
});

test("the last instruction's bus cycles are those of the data sheet", () => {
  const [cpu, debugging] = debug();
  assert.deepEqual(debugging.lastCycles(), []);
  const breakpoint = debugging.breakAt(0x1007, { condition: "a == 9" });
  debugging.run();
  const present = cpu.snapshot();
  const cycles = debugging.lastCycles();
  assert.deepEqual(
    cycles.map(({ cycle, kind, address, value }) => [cpu.cycles - cycle, kind, address, value]),
    [
      [4, "opcode", 0x1005, 0x97],
      [3, "operand", 0x1006, 0x20],
      [2, "dead", 0xffff, 0],
      [1, "write", 0x20, 9],
    ],
  );
  assert.ok(cycles[3]?.signals.includes("lic"));
  assert.deepEqual([cpu.snapshot(), breakpoint.hits], [present, 1]);
  debugging.run({ cycles: 100 });
  assert.ok(cpu.a > 9);
});

test("a snapshot empties the call stack", () => {
  const [cpu, debugging] = debug();
  const before = cpu.snapshot();
  debugging.step();
  cpu.restore(before);
  assert.deepEqual(debugging.frames, []);
});

test("the terminal's commands work", () => {
  const [cpu, debugging] = debug();
  assert.match(debugging.execute("break bump\ncontinue\nlist"), /bump.*sta {3}\$20/s);
  assert.equal(cpu.pc, 0x1004);
  assert.match(debugging.execute("delete 1\ncontinue", { cycles: 1000 }), /Out of cycles/);
  assert.throws(() => debugging.execute("frob"), /frob/);
  assert.equal(debugging.lengthBefore(0x1007), 2);
});

test("a profile counts by address, label and line", () => {
  const cpu = start(COUNT);
  const profile = new lib.Profile(cpu);
  cpu.run(10 * PASS);
  assert.deepEqual([profile.count("bump"), profile.cycles("bump")], [10, 20]);
  assert.deepEqual(Object.fromEntries(profile.byLabel()), { main: 100, bump: 110 });
  assert.deepEqual(Object.fromEntries(profile.byLine()), { 1: 70, 2: 30, 3: 20, 4: 40, 5: 50 });
  assert.match(profile.lcov(), /^DA:3,10$/m);
  assert.match(profile.callgrind(), /bump/);
});

test("a trace gives a line for each instruction in its range", () => {
  const cpu = start(COUNT);
  const lines: string[] = [];
  new lib.Trace(cpu, (line) => lines.push(line), { first: "bump", last: "bump" });
  cpu.run(3 * PASS);
  assert.equal(lines.filter((line) => line.includes("INCA")).length, 3);
  assert.equal(lines.length, 3);
});
