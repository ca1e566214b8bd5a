// Bundles the page into build/web. With --serve, also serves it on 127.0.0.1 until interrupted.
import console from "node:console";
import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import process from "node:process";
import * as esbuild from "esbuild";

const outdir = "../../build/web";

/** The licences of the packages in the bundle, which must go wherever it does. */
async function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  let text = `lib6x09\n\n${await readFile("../../COPYING", "utf8")}`;
  for (const folder of [...folders].sort())
    for (const file of await readdir(folder))
      if (/^licen[cs]e/i.test(file))
        text += `\n\n${folder.replace("node_modules/", "")}\n\n${await readFile(`${folder}/${file}`, "utf8")}`;
  return text;
}

const context = await esbuild.context({
  entryPoints: ["src/main.ts", "src/style.css", "src/index.html", "src/icon.svg"],
  loader: { ".asm": "text", ".board": "text", ".html": "copy", ".svg": "copy" },
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
  outdir,
});
const { metafile } = await context.rebuild();
await copyFile("../../bindings/js/dist/lib6x09.wasm", `${outdir}/lib6x09.wasm`);
await writeFile(`${outdir}/licenses.txt`, await licences(Object.keys(metafile.inputs)));

if (process.argv.includes("--serve")) {
  const { port } = await context.serve({ host: "127.0.0.1", servedir: outdir });
  console.log(`The workbench is at http://127.0.0.1:${port}/ until you press Ctrl-C.`);
} else {
  await context.dispose();
}
