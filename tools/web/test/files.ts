// Opening and saving, and files that pass between the page and the command.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { command, visit } from "./browser";

const folder = mkdtempSync(join(tmpdir(), "6x09-"));
after(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string | Buffer = ""): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const COUNTER = ` org $1000
 ldx #$1234
loop inc $10
 bra loop
`;

visit("snapshots pass to and from the command", async (user) => {
  await user.run(COUNTER);
  const cycles = await user.pause();
  await user.enter("Y", "ABCD");
  const saved = file("page.snap", await user.save(/^Snapshot/));
  const back = join(folder, "back.snap");
  const registers = command(
    "run",
    "--cpu",
    "mc6809",
    "--resume",
    saved,
    "--cycles",
    "0",
    "--registers",
    "--save",
    back,
  );
  assert.match(registers, new RegExp(`X=1234 Y=ABCD[^]*${cycles}`, "i"));

  await user.enter("Y", "0");
  await user.open("back.snap", readFileSync(back));
  await user.seesValue("Y", "ABCD");
  await user.sees("#source-name", "test.asm");

  const other = join(folder, "sym.snap");
  command(
    "run",
    "--board",
    "sym169",
    "--type",
    "\\rM8000\\r",
    "--cycles",
    "2000000",
    "--save",
    other,
  );
  await user.open("sym.snap", readFileSync(other));
  await user.page.waitForSelector('.digits[aria-label*="8000"]');
});

visit("programs are saved and opened as records and as raw bytes", async (user) => {
  await user.run(COUNTER);
  assert.equal(String(await user.save(/^Source/)), COUNTER);
  assert.equal((await user.save(/^Raw/)).toString("hex"), "8e12340c1020fc");
  const records = await user.save(/^S-records/);
  assert.match(
    command("run", "--cpu", "mc6809", file("a.s19", records), "--cycles", "9", "--registers"),
    /X=1234/i,
  );

  await user.open("it's mine.s19", records);
  await user.openAs("program", "hd6309");
  await user.seesValue("X", "1234");
  await user.seesValue("MD", "00");

  await user.open("raw.bin", Buffer.from("108e432120fe", "hex"));
  await user.openAs("program", "mc6809");
  await user.sees("#open-error", /address/);
  await user.openAs("program", "mc6809", "2000");
  await user.seesValue("Y", "4321");
  await user.seesValue("PC", "2004");
});

visit("a described board takes a ROM, and asks for both after a reload", async (user) => {
  const description =
    "cpu hd6309\nram ram at=0000-7FFF\nrom rom at=C000-FFFF\ndevice mc6850 at=A000 console\n";
  command("asm", "--cpu", "hd6309", "-o", join(folder, "rom.s19"), "examples/factors.asm");
  const rom = readFileSync(join(folder, "rom.s19"));
  await user.run("");
  await user.open("mine.board", description);
  await user.sees("#machine", /ROM/);
  await user.open("rom.s19", rom);
  await user.openAs("ROM", "mine.board");
  await user.seesInTerminal(/3 x 3 x 701/);

  await user.page.reload();
  await user.sees("#machine", /mine.board is not open/);
  await user.open("mine.board", description);
  await user.sees("#machine", /rom.s19 is not open/);
  await user.open("rom.s19", rom);
  await user.seesInTerminal(/3 x 3 x 701/);
});

visit("a file that the comment names in a folder is known by its own name", async (user) => {
  await user.run("; 6x09 run --cpu mc6809 'roms/a\u202Fb.bin@2000'\n");
  await user.sees("#machine", /^a\u202Fb.bin is not open/);
  await user.open("a\u202Fb.bin", Buffer.from("8e123420fe", "hex"));
  await user.seesValue("X", "1234");
});

visit("a described board with no ROM socket runs a program from RAM", async (user) => {
  await user.run("");
  await user.open("plain.board", "cpu hd6309\nram ram at=0000-FFFF\n");
  await user.sees("#source-name", "plain.asm");
  await user.run(COUNTER);
  await user.page.selectOption("#machines", "plain.board");
  await user.sees(".cm-line", /^; 6x09 run --board plain.board\n/);
  await user.seesValue("X", "1234");
});

visit("a guest reads and writes a disk, which can be saved", async (user) => {
  await user.run(`; 6x09 run --board picothing --disk card.img
 org $1000
 lda #$20 ; read sector 0
 bsr ide
 ldy $FF00
 lda #$30 ; and fill it
 bsr ide
 ldx #$5555
 clrb
fill stx $FF00
 decb
 bne fill
 bra *
ide ldb #$E0
 stb $FF07
 ldx #$0100
 stx $FF03
 clr $FF05
 clr $FF06
 sta $FF08
busy lda $FF08
 bita #8
 beq busy
 rts
`);
  await user.open("card.img", Buffer.alloc(1024, 0xa7));
  await user.seesValue("Y", "A7A7");
  await user.seesValue("PC", "1016");
  assert.deepEqual(await user.save(/^Disk/), Buffer.alloc(1024, 0xa7).fill(0x55, 0, 512));
});

visit("tapes pass to and from the command", async (user) => {
  const tape = join(folder, "in.wav");
  command(
    "run",
    "--board",
    "sym169",
    file("data.asm", " org $10\n fcb $C0,$DE\n"),
    "--type",
    "S21-10-11\\r",
    "--tape-out",
    tape,
  );
  await user.run("; 6x09 run --board sym169\n");
  await user.page.check("#full-speed");
  await user.open("in.wav", readFileSync(tape));
  await user.sees(".tape span", /^0:00 of/);
  await user.typeAt(".digits", "\n{\n");
  await user.seesValue("Byte 0011", "DE");

  await user.enter("Byte 0011", "FE");
  await user.click("Record");
  await user.typeAt(".digits", "}1-10-11\nm10\n");
  await user.page.waitForSelector('.digits[aria-label*="0010.C0"]');
  const saved = file("out.wav", await user.download(() => user.click("Stop and save")));
  assert.match(
    command("run", "--board", "sym169", "--tape-in", saved, "--type", "L2\\r", "--dump", "10:2"),
    /C0 FE/,
  );
});

visit("a bad file gets the library's message, and changes nothing", async (user) => {
  await user.run("; 6x09 run --board pegasus\n");
  const cycles = await user.pause();
  const snapshot = await user.save(/^Snapshot/);
  const programs = await user.text("#programs");
  const bad: [string, string | Buffer, RegExp][] = [
    ["cut.snap", snapshot.subarray(0, 500), /cut.snap: .*(truncated|cut short|shorter)/],
    ["noise.wav", "RIFF and no more", /noise.wav: .*WAV/],
    ["bad.board", "cpu mc6809\nram\n", /bad.board:2: /],
    ["empty.bin", "", /empty.bin: it is empty/],
  ];
  for (const [name, content, message] of bad) {
    await user.open(name, content);
    await user.sees("#notice-text", message);
  }
  await user.open("bad.s19", "S1041000AA00\n");
  await user.openAs("program", "mc6809");
  await user.sees("#open-error", /bad.s19:1: .*checksum/);
  await user.press("Escape");
  await user.open("missing.s19", "Not Found\n");
  await user.openAs("program", "mc6809");
  await user.sees("#open-error", /missing.s19/);
  await user.press("Escape");

  await user.open("unused.inc", "N equ 1\n");
  await user.sees("#notice-text", /can now include/);

  await user.sees("#figures", `cycle ${cycles.toLocaleString("en")}`);
  assert.deepEqual(await user.save(/^Snapshot/), snapshot);
  assert.equal(await user.text("#programs"), programs);
});

visit("source can be dropped, in UTF-16 with CR LF, and can include a file", async (user) => {
  await user.run("");
  const drop = async (name: string, content: Buffer) => {
    const dataTransfer = await user.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], name));
        return transfer;
      },
      [name, [...content]] as const,
    );
    await user.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  };
  await drop(
    "main.asm",
    Buffer.from("\uFEFF; café\r\n include n.inc\r\n ldx #N\r\n bra *\r\n", "utf16le"),
  );
  await user.sees("#problems button", /^Line 2 .*n.inc/);
  await drop("n.inc", Buffer.from("N equ $6809\n"));
  await user.seesValue("X", "6809");
  await user.sees(".cm-line", "; café\n include n.inc\n ldx #N\n bra *\n");
});
