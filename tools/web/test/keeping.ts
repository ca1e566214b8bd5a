// Nothing is lost, and text stays text.
import assert from "node:assert/strict";
import { visit } from "./browser";
import { linkTo, User } from "./user";

visit("an edit survives a reload and the choice of another example", async (user) => {
  await user.choose("commonest.asm");
  await user.typeAt(".cm-content", "; mine\n");
  await user.page.reload();
  await user.sees(".cm-line", /^; mine\n/);
  await user.choose("commonest.asm");
  await user.sees(".cm-line", /^; Finds/);
  await user.typeAt(".cm-content", "; also mine\n");
  await user.sees("#source-name", "my-commonest-2.asm");
  await user.choose("my-commonest.asm");
  await user.sees(".cm-line", /^; mine\n/);

  user.page.once("dialog", (dialog) => void dialog.accept());
  await user.click("Delete");
  await user.sees("#programs optgroup:last-child option", "my-commonest-2.asm\ntest.asm");
});

visit("two tabs do not overwrite each other's edits", async (user) => {
  await user.run("; shared\n");
  const other = new User(await user.page.context().newPage(), user.address);
  await other.start();
  await other.typeAt(".cm-content", "; second\n");
  await user.typeAt(".cm-content", "; first\n");
  await user.sees("#source-name", "test-2.asm");
  await user.choose("test.asm");
  await user.sees(".cm-line", "; second\n; shared\n");
});

visit("a browser that stores nothing gets a warning", async (user) => {
  await user.run("");
  await user.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await user.choose("commonest.asm");
  await user.typeAt(".cm-content", ";!");
  await user.sees("#notice-text", /will not store my-commonest.asm/);
  await user.choose("serial.asm");
  await user.choose("my-commonest.asm");
  await user.sees(".cm-line", /^;!/);

  await user.page.goto(user.address + linkTo(" bra *\n", "linked.asm"));
  await user.sees("#source-name", "linked.asm");
  await user.sees("#notice-text", /will not store .*linked.asm/);
});

visit("leaving the page asks first while a tape is being recorded", async (user) => {
  const asks = () =>
    user.page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await user.run("; 6x09 run --board sym169\n");
  assert.equal(await asks(), false);
  await user.click("Record");
  assert.equal(await asks(), true);
  await user.download(() => user.click("Stop and save"));
  assert.equal(await asks(), false);
});

visit("a link carries a program and its machine, and replaces nothing", async (user) => {
  await user.run("; 6x09 run --cpu hd6309\n; π ≈ 22/7\n lde #22\n bra *\n");
  await user.click("Link");
  await user.page.waitForSelector("#link-dialog[open]");
  const link = await user.page.inputValue("#link-field");
  await user.page.evaluate(() => localStorage.clear());

  const friend = new User(await user.page.context().newPage(), user.address);
  await friend.run("; the friend's own\n");
  await friend.page.goto(link);
  await friend.seesValue("E", "16");
  await friend.sees(".cm-line", /π ≈ 22\/7/);
  await friend.sees("#notice-text", /another test.asm .* test-2.asm/);
  await friend.sees("#programs optgroup:last-child option", "test-2.asm\ntest.asm");

  await friend.page.goto(link.slice(0, -8));
  await friend.sees("#notice-text", /damaged or cut short/);
  await friend.page.goto(user.address + linkTo(Buffer.alloc(2 << 20, " ")));
  await friend.sees("#notice-text", /limit of 1 MB/);
  await friend.seesValue("E", "16");
});

visit("text from a link, a file or a guest is only text", async (user) => {
  const markup = "<img src=x><i>y</i>";
  const source = ` ldx #text
next lda ,x+
 beq *
 sta $FF00
 bra next
text fcb "${markup}",27,"]8;;${user.address}x",7,"link",27,"]0;title",7,0
`;
  await user.start(linkTo(source, markup));
  await user.seesInTerminal(/^<img src=x><i>y<\/i>link/);
  await user.enter("Debugger command", `echo ${markup}`);
  await user.sees(".commands pre", /\n<img src=x>/);
  await user.typeAt(".cm-content", ` error ${markup}\n`);
  await user.sees("#problems", /<img src=x>/);
  await user.open(`${markup}.wav`, "RIFF");
  await user.sees("#notice-text", /^<img src=x>/);
  await user.open(`${markup}.bin`, Buffer.from([0, 255]));
  await user.sees("#open-name", `${markup}.bin`);

  assert.equal(await user.page.locator('img[src="x"], i, .xterm [class*="underline"]').count(), 0);
  assert.equal(await user.page.title(), "6x09 workbench");
});

visit("a fault in the comment is shown at its line", async (user) => {
  await user.run("");
  const faults = {
    "--board pegasus --vcd out.vcd": /has no --vcd/,
    "--board pegasus --type 'M": /not closed/,
    "--board pegasus --option ram=99": /ram/,
    "--board pegasus --type '\\q'": /bad escape/,
    "--board pegasus --analog an0=1": /does not take --analog/,
    "--cpu m6805 --output-port FF00": /beyond the addresses/,
    "--cpu mc6809 --start here": /hex address/,
    "--cpu mc6809 --mcu mc6805p2": /one machine/,
    "--cpu m6805 --option level-irq=maybe": /maybe/,
    "--mcu mc68705r3 --analog an0=": /needs a number/,
    "--cpu z80": /z80/,
    "--cpu": /needs a value/,
  };
  for (const [words, message] of Object.entries(faults)) {
    await user.run(`\n; 6x09 run ${words}\n`);
    await user.sees("#problems button", new RegExp(`^Line 2 .*${message.source}`));
  }
});
