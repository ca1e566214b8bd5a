// Properties of what reads a link and a source's comment. They need no browser.
// The seed is fixed; FUZZ_SEED and FUZZ_RUNS choose other and more cases.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { load } from "lib6x09";
import { CommandLine, isSourceName, type Argument } from "../src/command-line";
import { makeFragment, readFragment } from "../src/files/link";
import { sourceName } from "../src/files/sources";
import { findProblems } from "../src/problems";

fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 6809),
  numRuns: Number(process.env.FUZZ_RUNS ?? 200),
});

const MEGABYTE = 1 << 20;
const REFUSAL = /^The program in this link is (damaged|over the limit)/;

const anyText = fc.string({ unit: "binary", size: "medium" });
const pieces = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units) });
const names = fc.oneof(anyText, pieces("a", ".", ".asm", " ", "/", "e\u0301", "𝒜".repeat(29)));
const texts = anyText.map((text) => text.replace(/[\r\uFEFF]/g, ""));

function fragmentOf(content: string | Buffer): string {
  return `#name=a.asm&source=${deflateSync(content).toString("base64url")}`;
}

void test("a link gives back its text, under a name that is safe and then stays", () =>
  fc.assert(
    fc.asyncProperty(names, texts, async (given, text) => {
      const source = await readFragment(await makeFragment({ name: given, text }));
      assert.equal(source?.text, text);
      assert(isSourceName(source.name) && Array.from(source.name).length <= 60);
      assert.doesNotMatch(source.name, /[\p{C}/\\<>:"'@]/u);
      assert.equal(sourceName(source.name), source.name);
    }),
  ));

void test("a link that is cut or altered is refused, or gives the same text", () =>
  fc.assert(
    fc.asyncProperty(
      texts,
      fc.nat(),
      fc.nat(),
      pieces("A", "_", "%", "=", "&", "é"),
      async (text, at, length, junk) => {
        const whole = fragmentOf(text);
        const start = "#name=".length + (at % (whole.length - "#name=".length));
        const altered = whole.slice(0, start) + junk + whole.slice(start + (length % whole.length));
        await readFragment(altered).then(
          (source) => assert.equal(source?.text, text),
          (error: unknown) => assert.match((error as Error).message, REFUSAL),
        );
      },
    ),
  ));

void test("a link survives mail and chat", async () => {
  const text = " lda #1\n".repeat(9);
  const whole = fragmentOf(text);
  const wrapped = `${whole.slice(0, 25)}%0D%0A%3E%20${whole.slice(25)}`;
  for (const fragment of [`${whole}).`, `${whole}==`, whole.replace("&", "&amp;"), wrapped])
    assert.deepEqual(await readFragment(fragment), { name: "a.asm", text });
  assert.equal(await readFragment("#top"), undefined);
});

void test("a link holds a megabyte of UTF-8, and no more", async () => {
  const text = "é".repeat(MEGABYTE / 2);
  assert.equal((await readFragment(await makeFragment({ name: "", text })))?.text, text);
  await assert.rejects(makeFragment({ name: "", text: `${text} ` }), /at most 1 MB/);
  await assert.rejects(readFragment(fragmentOf(`${text} `)), /over the limit/);
  await assert.rejects(readFragment(fragmentOf(Buffer.from([0xe9]))), /damaged/);
});

void test("a comment gives back its words, and leaves the source alone", () => {
  const word = fc.oneof(
    texts,
    pieces("'", '"', " ", "\t", "\u00A0", "\u2028", "\\", "=", "--", "a"),
  );
  const argument = fc.tuple(
    fc.constantFrom("--type", "--rom", "--disk"),
    word.map((text) => text.replaceAll("\n", "")),
  );
  fc.assert(
    fc.property(fc.array(argument, { maxLength: 4 }), texts, (more, text) => {
      const all: Argument[] = [["--board", "sbc"], ...more];
      const source = new CommandLine(all).applyTo(text);
      assert.deepEqual(CommandLine.of(source).all, all);
      assert(source.endsWith(`\n${text}`));
    }),
  );
});

void test("a comment is known however it is spaced or was pasted", () => {
  const machineOf = (start: string) => CommandLine.of(`${start} --cpu hd6309\n`).machine[1];
  for (const start of [
    ";6x09\trun",
    "** 6X09  RUN",
    ";\u00A06x09\u00A0debug",
    "; $ build/6x09 run",
  ])
    assert.equal(machineOf(start), "hd6309", start);
  assert.equal(machineOf("; 6x09 run-time library, for"), "mc6809");
  assert.throws(() => machineOf(`; 6x09 run${" a".repeat(2048)}`), /limit of 4096/);
});

void test("any comment makes a machine, or has a fault at its line", async () => {
  await load({ wasm: readFileSync("../../build/web/lib6x09.wasm"), heapSize: 16 * MEGABYTE });
  const machine = fc.constantFrom(
    "--cpu m6805",
    "--cpu hd6309",
    "--mcu mc68705r3",
    "--board sym169",
  );
  const option = fc.constantFrom(
    ..."--option --address-bits --dialect --rom --disk --resume --type --uart --analog --start".split(
      " ",
    ),
  );
  const value = pieces(
    ..."an0= baud= tx=pa0 level-irq= clock= , 1 9 - $ @ : ram a.asm a.bin \\ { } x \0".split(" "),
  );
  const files = (name: string) => (name === "a.bin" ? Uint8Array.of(1, 2) : undefined);
  fc.assert(
    fc.property(machine, fc.array(fc.tuple(option, value), { maxLength: 2 }), (first, more) => {
      const words = more.map(([name, text]) => `${name} '${text}'`);
      const text = `\n; 6x09 run ${first} ${words.join(" ")}\n`;
      for (const { line, message } of findProblems({ name: "a.asm", text }, files)) {
        assert.equal(line, 2);
        assert.doesNotMatch(message, /^$|undefined|NaN|heap is full|out of bounds|unreachable/);
      }
    }),
  );
});
