// Writing and debugging. Cycle counts are those of the MC6809's data sheet.
import assert from "node:assert/strict";
import { visit } from "./browser";

const PROGRAM = `        org     $1000
start   lds     #$8000
        ldb     #3
again   bsr     store
        decb
        bne     again
done    bra     done
store   stb     $20
        rts
`;

visit("errors show at their lines as the user types, and spare the machine", async (user) => {
  await user.run(PROGRAM);
  await user.page.focus(".cm-content");
  await user.press("Control+End");
  await user.page.keyboard.type("\tlda nowhere\nfrob");
  await user.sees("#problems button", /^Line 10 .*nowhere.*\nLine 11 .*frob/);
  assert.match(await user.text(".cm-lintRange-error"), /nowhere/);

  await user.press("Control+Enter");
  await user.sees("#notice-text", /test.asm:10/);
  await user.sees("#status", /^Finished.*without your edits/);
  await user.press("Shift+Home", "Shift+Home", "Shift+ArrowUp", "Delete");
  await user.sees("#problems button", "");
});

visit("breakpoints, steps in both directions, the call stack and bus cycles", async (user) => {
  await user.run(PROGRAM);
  await user.clickMargin(8);
  await user.click("Assemble and run");
  await user.sees("#status", "At a breakpoint");
  await user.sees(".cm-line.current-line", /^store/);
  await user.sees(".calls button", "storeline 8  100D\n(top level)line 4  1006");

  await user.press("F11");
  await user.sees(".bus code", /^stb/i);
  await user.sees(".bus .kind td", "opcode\noperand\ndead\nwrite");
  await user.sees(".bus .value td", /^100D\n100E\nFFFF\n0020\nD7\n20\n..\n03$/);
  await user.seesValue("Byte 0020", "03");
  assert.equal(await user.page.locator(".memory .changed").getAttribute("aria-label"), "Byte 0020");
  assert.equal(await user.page.locator(".registers .changed").getAttribute("aria-label"), "PC");

  await user.press("Control+F11");
  await user.seesValue("Byte 0020", "00");
  await user.sees(".bus p", /^BSR store 7 cycles/);

  await user.click("Continue");
  await user.seesValue("B", "02");
  await user.click("Run backwards");
  await user.seesValue("B", "03");
  await user.click("Step out");
  await user.seesValue("PC", "1008");
  await user.clickMargin(8);
  await user.click("Step back over");
  await user.seesValue("PC", "1006");
  await user.press("F10");
  await user.seesValue("PC", "1008");

  await user.press("F8");
  await user.sees("#status", /^Finished/);
  await user.sees(".line-cycles", /^4\n2\n21\n6\n9\n.*\n12\n15$/);
});

visit("a breakpoint stays with its line", async (user) => {
  await user.run(PROGRAM);
  await user.page.focus(".cm-content");
  await user.press("ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "F9", "Control+Home", "End");
  await user.page.keyboard.type("\nnop");
  await user.press("Control+Enter");
  await user.sees(".cm-line.current-line", /decb/);
  await user.seesValue("PC", "1009");
});

visit("registers, flags, memory and instructions can be typed over", async (user) => {
  await user.run(PROGRAM);
  await user.press("Control+Shift+Enter");
  await user.sees("#status", "At the start");
  await user.enter("PC", "store");
  await user.enter("B", "5a");
  await user.enter("Instruction at 100D", "stb $21");
  await user.click("Carry");
  await user.press("F11");
  await user.seesValue("Byte 0021", "5A");
  await user.seesValue("CC", "51");

  await user.enter("Byte 0000", "41");
  await user.sees(".characters", /^A/);
  await user.enter("A", "100");
  await user.sees("#notice-text", /out of range/);
  await user.seesValue("A", "00");
  await user.enter("Address of the memory shown", "start");
  await user.seesValue("Byte 1001", "CE");
});

visit("a return address can be typed over in the call stack", async (user) => {
  await user.run(PROGRAM);
  await user.press("Control+Shift+Enter", "F11", "F11", "F11");
  await user.seesValue("Return address at 7FFE", "1008");
  await user.press("F11");
  assert.equal(await user.page.locator(".calls .changed").count(), 0);
  await user.enter("Return address at 7FFE", "done");
  assert.equal(await user.page.locator(".calls .changed").inputValue(), "100B");
  await user.press("Shift+F11");
  await user.seesValue("PC", "100B");

  // Each stacks a different number of bytes, and a 6805's S points below them.
  for (const [cpu, setUp, vector, place] of [
    ["mc6809", "lds #$8000", "FFFA", "7FFE"],
    ["m6805 --address-bits 11 --stack-bits 5", "rsp", "7FC", "007E"],
  ] as const) {
    await user.run(`; 6x09 run --cpu ${cpu}
 org $100
 ${setUp}
 swi
 bra *
 org $200
other bra *
trap rti
 org $${vector}
 fdb trap
`);
    await user.sees("#status", /^Finished/);
    await user.press("Control+Shift+Enter", "F11", "F11");
    await user.enter(`Return address at ${place}`, "other");
    await user.press("F11");
    await user.seesValue("PC", "0200");
  }
});

visit("a return address can be at the two ends of a 6805's stack", async (user) => {
  // Three traps leave S at 70, and eight calls at 60, the bottom. The ninth stacks at 60 and 7F.
  await user.run(`; 6x09 run --cpu m6805 --address-bits 11 --stack-bits 5
 org $100
start inca
 cmpa #4
 bhs calls
 swi
calls${" bsr *+2\n".repeat(8)} bsr last
 bra *
last bra *
 rts
 org $234
other bra *
 org $7FC
 fdb start
`);
  await user.sees("#status", /^Finished/);
  await user.enter("Return address at 007F", "other");
  await user.enter("PC", "last+2");
  await user.press("F11");
  await user.seesValue("PC", "0234");
});

visit("a program finishes at its exit port each time that it gets there", async (user) => {
  await user.run(" org $1000\n lda #3\n sta $FF01\nloop inca\n bra loop\n");
  await user.sees("#status", "Finished with status 3");
  await user.press("Control+F8");
  await user.seesValue("PC", "1000");
  await user.press("F8");
  await user.sees("#status", "Finished with status 3");
  await user.seesValue("PC", "1005");

  await user.press("F11", "F11");
  await user.enter("Debugger command", "reverse-continue");
  await user.seesValue("PC", "1000");
  await user.sees("#status", "Paused");
  await user.enter("Debugger command", "continue");
  await user.sees("#status", "Finished with status 3");
  await user.seesValue("PC", "1005");
});

visit("what is half typed over one instruction does not go to another", async (user) => {
  await user.run(` org $1000\n jmp far\n org $2000\n${" nop\n".repeat(9)}far bra *\n`);
  await user.press("Control+Shift+Enter");
  await user.labelled("Instruction at 1000").fill("swi");
  await user.press("F11", "Enter");
  await user.seesValue("Instruction at 2009", /^BRA/);
});

visit("the disassembly shows PC inside another instruction", async (user) => {
  await user.run(" org $1000\n bra *+3\n cmpx #$20FE\n");
  await user.sees("#status", /^Finished/);
  await user.sees(".disassembly .current-line > :not(input)", "1003\n20FE");
});

visit("the debugger's commands find the last write", async (user) => {
  await user.run(PROGRAM);
  await user.sees("#status", /^Finished/);
  await user.enter("Debugger command", "last-write $20");
  await user.sees(".cm-line.current-line", /^store/);
  await user.seesValue("B", "01");
  await user.enter("Debugger command", "frobnicate");
  await user.sees(".commands pre", /frobnicate[^]*frobnicate/);
});
