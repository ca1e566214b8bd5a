// The command line for a source file that has no launch configuration.

const MAX_HEADER_LINES = 40;

// None of these writes a file or carries out a command: a source can choose only its machine.
const MACHINE_OPTIONS = new Set([
  "--cpu", "--mcu", "--board", "--option", "--dialect", "--uart",
  "--output-port", "--exit-port", "--start", "--address-bits", "--stack-bits",
]);

/** As a shell does, since the same line should run in a terminal. */
function splitWords(text: string): string[] {
  const words = text.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

/** The machine's options in a comment such as `; 6x09 run --cpu hd6309 demo.asm`, if any. */
export function machineInComment(source: string): string[] | undefined {
  for (const line of source.split(/\r\n?|\n/, MAX_HEADER_LINES)) {
    const command = /^\s*[;*][;*\s$]*6x09\s+(?:run|debug)\s(.*)/.exec(line)?.[1] ?? "";
    const options = splitWords(command).flatMap((word, at, words) => {
      const [, name = "", value = words[at + 1] ?? ""] = /^([^=]*)(?:=(.*))?$/.exec(word) ?? [];
      return MACHINE_OPTIONS.has(name) && /^[^-]/.test(value) ? [name, value] : [];
    });
    if (options.length > 0) {
      return options;
    }
  }
  return undefined;
}
