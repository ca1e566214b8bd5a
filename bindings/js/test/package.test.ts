/** The tarball, as a user gets it. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { WORKLOADS, build, read, runModule, scratchFolder, source } from "./tree.js";

/** A page's JavaScript, as one module. Each `// => X` says what its line prints. */
function examplesIn(page: string): { code: string; printed: string } {
  const blocks = [...String(read(page)).matchAll(/^```js\n(.*?)^```/gms)].map((each) => each[1]);
  const [first, ...rest] = blocks;
  const code = [first, ...rest.map((block) => `{\n${block ?? ""}}`)].join("\n");
  return { code, printed: [...code.matchAll(/\/\/ => (.*)/g)].map((each) => each[1]).join("\n") };
}

test("the tarball installs in an empty folder", async (context) => {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const install = ["install", "--offline", "--no-audit", "--no-fund", join(build, "lib6x09.tgz")];
  execFileSync("npm", install, { cwd: folder });

  await context.test("it brings nothing else", () => {
    const installed = readdirSync(join(folder, "node_modules"));
    assert.deepEqual(installed, [".package-lock.json", "lib6x09"]);
  });

  await context.test("it runs a workload", () => {
    const [workload] = WORKLOADS;
    assert.ok(workload);
    writeFileSync(join(folder, "workload"), read(`tests/workloads/${workload.file}`));
    const program = `
      import { readFileSync } from "node:fs";
      import { load } from "lib6x09";
      const { CPU } = await load();
      const cpu = new CPU("${workload.model}");
      cpu.load(readFileSync("workload"));
      cpu.reset();
      cpu.run(20_000_000);
      console.log(cpu.memory[0x10] << 8 | cpu.memory[0x11]);`;
    assert.equal(Number(runModule(program, folder)), workload.checksum);
  });

  for (const page of ["docs/javascript.md", "bindings/js/README.md"]) {
    await context.test(`the examples of ${page} print what they say`, () => {
      const { code, printed } = examplesIn(page);
      assert.ok(printed);
      assert.equal(runModule(code, folder), printed);
    });
  }

  await context.test("its types are whole, without those of a browser", () => {
    writeFileSync(join(folder, "use.ts"), examplesIn("bindings/js/README.md").code);
    const modules = join(source, "bindings/js/node_modules");
    const compiler = join(modules, "typescript/bin/tsc");
    const words = ["--strict", "--noEmit", "--module", "node16", "--target", "es2022", "use.ts"];
    words.push("--lib", "es2022", "--typeRoots", join(modules, "@types"), "--types", "node");
    const output = execFileSync(process.execPath, [compiler, ...words], { cwd: folder });
    assert.equal(String(output), "");
  });
});
