// Each kind of machine, through its example.
import assert from "node:assert/strict";
import { visit } from "./browser";
import { until } from "./user";

visit("the page opens on a Pegasus that is drawing", async (user) => {
  await user.start();
  await user.sees("#status", "Running");
  const litShare = () =>
    user.page.locator(".screen canvas").evaluate((canvas: HTMLCanvasElement) => {
      const pixels = canvas.getContext("2d")?.getImageData(0, 0, 256, 256).data ?? [];
      return (pixels.filter((value, i) => i % 4 === 1 && value > 128).length / 65536).toFixed(1);
    });
  await until(litShare, "0.5"); // the tiles are light and dark by turns
  await user.sees(".line-cycles", /^2048$/m); // 256 tiles, laid by an STD of 8 cycles
  await user.sees(".bus p", /cycles, from cycle .*sampled/);
});

visit("the Pegasus takes the host's keys and its own", async (user) => {
  await user.run("; 6x09 run --board pegasus\n");
  await user.sees(".screen canvas", /Monitor/i);
  await user.typeAt(".screen", "mmf");
  for (const key of "FFE") await user.labelled(key).click();
  await user.sees(".screen canvas", /FFFE [0-9A-F]{2}/);
});

visit("the SYM-1/69 shows digits, takes keys and plays a note at its pitch", async (user) => {
  await user.run("");
  await user.page.evaluate(() => {
    const periods: number[] = [];
    AudioBufferSourceNode.prototype.start = function (this: AudioBufferSourceNode) {
      const samples = [...(this.buffer?.getChannelData(0) ?? [])];
      const rises = samples.flatMap((level, i) => (level > 0 && samples[i - 1] === 0 ? [i] : []));
      for (const [i, rise] of rises.slice(1).entries())
        periods.push((rise - (rises[i] ?? 0)) / this.context.sampleRate);
      document.title = periods.map((period) => Math.round(0.1 / period) * 10).join(" ");
    };
  });
  await user.choose("organ.asm");
  await until(
    async () => (await user.page.locator(".digits").getAttribute("aria-label")) ?? "",
    /6809/,
  );
  await user.labelled("5").click();
  await until(() => user.page.title(), /( 440){3}/);

  await user.labelled("RST").click();
  await user.typeAt(".digits", "\nm200\n");
  await user.page.waitForSelector('.digits[aria-label*="0200.BD"]'); // the organ starts with JSR
  await user.labelled("ON").click();
  await user.page.waitForSelector(".sym .light.lit");
});

visit("a serial board has a terminal", async (user) => {
  await user.choose("factors.asm");
  await user.seesInTerminal(/6309 = 3 x 3 x 701/);
  await user.typeAt(".xterm textarea", "32767\n");
  await user.seesInTerminal(
    /^Prime factors on an HD6309\s+\? 6309 = 3 x 3 x 701\s+\? 32767 = 7 x 31 x 151\s+\?\s*$/,
  );
  await user.seesValue("MD", "00");

  await user.choose("clock.asm");
  await user.page.check("#full-speed");
  await user.seesInTerminal(/Running for 00:0[1-9]/);
  await user.choose("serial.asm");
  await user.seesInTerminal(/Hello from a 6805/);
});

visit("an MCU's pins can be driven, and have waveforms and sliders", async (user) => {
  await user.choose("dimmer.asm");
  await user.seesValue("Byte 000F", "66"); // 256 x 2 V / 5 V
  await user.labelled("AN0").fill("1.25");
  await user.seesValue("Byte 000F", "40");
  await user.labelled("PA0, floating").click();
  await user.seesValue("Byte 0000", "FE");
  await user.labelled("PA0, low").click();
  await user.seesValue("Byte 0000", "FF");
  await user.page.waitForSelector('.waveforms canvas[aria-label*="PA0"][aria-label*="PC0"]');
});

visit("a bare CPU prints, and finishes", async (user) => {
  await user.choose("demo.asm");
  await user.page.check("#full-speed");
  await user.seesInTerminal(/@/);
  await user.click("New");
  await user.seesInTerminal(/Hello, world/);
  await user.sees("#status", "Finished");
});

visit("every machine of the menu starts, or says what it lacks", async (user) => {
  await user.choose("commonest.asm");
  await user.page.selectOption("#machines", "mc68705p3");
  await user.sees("#source-name", "serial.asm");
  for (const name of await user.page.locator("#machines option").allTextContents()) {
    await user.page.selectOption("#machines", name);
    assert.match(await user.text(".cm-line"), new RegExp(`^; 6x09 run --\\w+ ${name}`));
    if ((await user.text("#status")) === "Not started")
      assert.match(await user.text("#machine"), /ROM/);
  }
});
