// A prompt for the terminal debugger's commands, such as watch and last-write.
import { html } from "../dom";
import { messageOf } from "../format";
import type { Runner } from "../runner";
import type { Panel } from "./panel";

const MAX_KEPT_CHARACTERS = 50_000;

const history: string[] = [];

export function commandsPanel(runner: Runner): Panel {
  const output = html("pre", { role: "log", tabindex: 0 });
  const input = html("input", {
    "aria-label": "Debugger command",
    placeholder: "watch $20, last-write x, help…",
    spellcheck: "false",
    autocapitalize: "off",
  });
  let recalled = history.length;

  function execute(command: string): void {
    let answer: string;
    try {
      answer = runner.execute(command);
    } catch (error) {
      answer = `${messageOf(error)}\n`;
    }
    output.textContent = `${output.textContent}> ${command}\n${answer}`.slice(-MAX_KEPT_CHARACTERS);
    output.scrollTop = output.scrollHeight;
  }

  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && input.value.trim()) {
      recalled = history.push(input.value);
      execute(input.value);
    } else if (event.key === "ArrowUp") recalled = Math.max(recalled - 1, 0);
    else if (event.key === "ArrowDown") recalled = Math.min(recalled + 1, history.length);
    else return;
    event.preventDefault();
    input.value = history[recalled] ?? "";
  });
  return { element: html("div", { class: "commands" }, output, input), draw: () => undefined };
}
