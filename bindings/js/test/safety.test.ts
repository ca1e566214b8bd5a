/** Exceptions in callbacks, the life of objects, and views of memory. */
import assert from "node:assert/strict";
import { test } from "node:test";
import * as lib from "lib6x09";
import { Board, CPU, ClosedError, Debugger, MCU, StateError } from "lib6x09";
import { runModule, start } from "./tree.js";

const POLL = "loop lda $4000\n bra loop\n";

test("an exception in a callback ends the run, is thrown by it, and leaves the CPU sound", () => {
  for (const thrown of [new Error("mine"), undefined, 0] as unknown[]) {
    const cpu = start(POLL);
    let reads = 0;
    const read = () => {
      if (++reads === 3) throw thrown;
      return reads;
    };
    cpu.mapIo(0x4000, 0x4000, { read });
    assert.throws(
      () => cpu.run(),
      (error) => error === thrown,
    );
    assert.deepEqual([reads, cpu.pc], [3, 0x1003]);
    assert.deepEqual([cpu.run(8), cpu.a], ["budget", 4]);
  }
});

test("every way to run or inspect throws what a callback did", () => {
  const cpu = start(POLL);
  const fail = () => {
    throw new SyntaxError("mine");
  };
  const debug = new Debugger(cpu);
  cpu.mapIo(0, 0xffff, { read: fail, peek: fail });
  const ways = [
    () => cpu.tick(),
    () => cpu.step(),
    () => cpu.stepCycles(),
    () => cpu.reset(),
    () => cpu.read(0),
    () => cpu.disassemble(),
    () => cpu.evaluate("byte(0)"),
    () => debug.run(),
    () => debug.execute("continue"),
    () => lib.assemble(' include "x"', "mc6809", { include: fail }),
  ];
  for (const way of ways) assert.throws(way, SyntaxError, way.toString());
});

test("a read must give a byte", () => {
  const cpu = start(POLL);
  cpu.mapIo(0x4000, 0x4000, { read: () => undefined as never });
  assert.throws(() => cpu.run(), /the byte read at \$4000 must be an integer, not undefined/);
  cpu.mapIo(0x4000, 0x4000, { read: () => 256 });
  assert.throws(() => cpu.run(), lib.OutOfRangeError);
});

test("a callback may run another CPU, but not its own", () => {
  const [outer, inner] = [start(POLL), start(POLL)];
  inner.mapIo(0x4000, 0x4000, { read: () => 1 });
  const read = () => {
    assert.throws(() => outer.step(), StateError);
    inner.step();
    return inner.a + 1;
  };
  outer.mapIo(0x4000, 0x4000, { read });
  outer.step();
  assert.equal(outer.a, 2);
});

test("a callback that recurses without end gets an error, and harms nothing", () => {
  const include = (): Uint8Array => lib.assemble(' include "x"', "mc6809", { include }).encode();
  assert.throws(include, { name: "StateError", message: /64 levels/ });
  const cpu = start(POLL);
  cpu.mapIo(0x4000, 0x4000, { read: () => 7, peek: () => cpu.evaluate("byte($4000)") });
  assert.throws(() => cpu.peek(0x4000), { name: "StateError", message: /64 levels/ });
  assert.deepEqual([cpu.step(), cpu.a], ["step", 7]);
});

test("a callback may close its machine, or its trace", () => {
  const cpu = start(POLL);
  const lines: string[] = [];
  const trace: lib.Trace = new lib.Trace(cpu, (line) => lines.push(line) === 2 && trace.close());
  cpu.run(100);
  assert.equal(lines.length, 2);
  cpu.onRead(0x4000, 0x4000, () => cpu.close());
  assert.deepEqual([cpu.run(), cpu.closed], ["requested", true]);
});

/** The names of an object's getters, and of its methods that need no argument. */
function uses(object: object): [string, () => unknown][] {
  const found: [string, () => unknown][] = [];
  for (let at = Reflect.getPrototypeOf(object); at && at !== Object.prototype; ) {
    for (const name of Object.getOwnPropertyNames(at)) {
      const { value } = Reflect.getOwnPropertyDescriptor(at, name) as { value?: () => unknown };
      if (!value) found.push([name, () => Reflect.get(object, name) as unknown]);
      else if (!value.length) found.push([name, () => value.call(object)]);
    }
    at = Reflect.getPrototypeOf(at);
  }
  const harmless =
    /^(constructor|closed?|model|flagNames|registerBits|toString|expectChange|restored)$/;
  return found.filter(([name]) => !harmless.test(name));
}

test("use after close throws", () => {
  for (const machine of [new CPU("hd6309"), new MCU("mc68705r3"), new Board("sym169")]) {
    const parts = [new Debugger(machine, { history: true }), new lib.Profile(machine)];
    const hook = machine.onExecute(0, 1, () => 0);
    machine.close();
    machine.close();
    hook.remove();
    const lacking = machine instanceof CPU ? /^$/ : /^(overflow|entire|firqMask)$/;
    for (const [name, use] of [machine, ...parts].flatMap(uses)) {
      if (!lacking.test(name)) assert.throws(use, ClosedError, name);
    }
    assert.throws(() => (machine.a = 0), ClosedError);
    assert.throws(() => machine.symbols.has("x"), ClosedError);
  }
});

test("a view stays valid however much is allocated, and does no harm after close", () => {
  const cpu = start(" inc $10\n");
  const { memory } = cpu;
  const others = Array.from({ length: 100 }, () => new Board("picothing"));
  cpu.step();
  assert.deepEqual([memory.length, memory[0x10], cpu.memory], [0x10000, 1, memory]);
  for (const machine of [cpu, ...others]) machine.close();

  const next = start(" inc $10\n");
  memory.fill(0xff);
  next.step();
  assert.equal(next.memory[0x10], 1);
});

/** Each of these has a heap that would be full many times over if anything were left on it. */
function inSmallHeap(body: string): string {
  return runModule(`
    const { CPU, MCU, Board, Debugger, Profile, Trace, assemble } =
      await (await import("lib6x09")).load({ heapSize: 12 << 20 });
    ${body}`);
}

test("close() frees all, after failures too", () => {
  const printed = inSmallHeap(`
    const attempt = (action) => { try { action(); } catch (error) {
      if (error.name === "OutOfMemoryError") throw error; } };
    const junk = new Uint8Array(60000).fill(1);
    for (let i = 0; i < 400; i++) {
      const machine = [() => new CPU(), () => new MCU("mc68705p3"), () => new Board("sym169")][i % 3]();
      new Debugger(machine, { history: 1 << 20 }).execute("step", { cycles: 100 });
      new Profile(machine);
      new Trace(machine, () => {});
      machine.restore(machine.snapshot());
      attempt(() => machine.restore(junk));
      attempt(() => machine.load(junk));
      attempt(() => machine.load(" bad source"));
      attempt(() => machine.play(junk));
      attempt(() => machine.mapRom(0, 59999, junk));
      attempt(() => machine.takeSound());
      assemble(" nop").close();
      machine.close();
    }
    const cpu = new CPU();
    for (let i = 0; i < 1000; i++) cpu.mapRom(0, 59999, junk);
    console.log("done");`);
  assert.equal(printed, "done");
});

test("a dropped machine is freed, though its callbacks refer to it", () => {
  const printed = inSmallHeap(`
    const kept = [new CPU().memory.fill(7), new CPU().memory.subarray(8).subarray(8).fill(7)];
    for (let round = 0; round < 30; round++) {
      for (let i = 0; i < 10; i++) {
        const cpu = new CPU();
        cpu.onExecute(0, 1, () => cpu.stop());
        new Debugger(cpu).execute("step");
      }
      for (let i = 0; i < 2; i++) {
        gc();
        await new Promise((resume) => setTimeout(resume, 5));
      }
    }
    console.log(kept.every((view) => view.every((byte) => byte === 7)));`);
  assert.equal(printed, "true");
});

test("a full heap is an error that passes", () => {
  const printed = inSmallHeap(`
    const all = [];
    try { for (;;) all.push(new CPU()); } catch (error) { console.log(error.name); }
    for (const cpu of all) cpu.close();
    console.log(new CPU().step());`);
  assert.equal(printed, "OutOfMemoryError\nstep");
});

test("nothing works before load(), and a failed load() can be tried again", () => {
  const printed = runModule(`
    import { CPU, load } from "lib6x09";
    try { new CPU(); } catch (error) { console.log(error.message); }
    await load({ wasm: new Uint8Array(8) }).catch((error) => console.log(error.name));
    await load();
    console.log(new CPU().name);`);
  assert.equal(printed, "the library is not loaded yet: await load() first\nCompileError\nmc6809");
});
