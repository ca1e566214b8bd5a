// Chooses the views that make up a machine's picture.
import { Board, MCU } from "lib6x09";
import type { Runner } from "../runner";
import { pegasusView } from "./pegasus";
import { pinsView } from "./pins";
import { symView } from "./sym169";
import { tapeView } from "./tape";
import { consoleView, outputPortView } from "./terminal";
import type { View } from "./view";

export function viewsOf(runner: Runner): View[] {
  const { machine } = runner;
  if (machine instanceof MCU)
    return [
      pinsView(runner, machine),
      ...(machine.hasConsole ? [consoleView(runner, machine)] : []),
    ];
  if (!(machine instanceof Board)) return [outputPortView(runner)];

  const views = [];
  if (machine.features.includes("display"))
    views.push((machine.name === "pegasus" ? pegasusView : symView)(runner, machine));
  if (machine.features.includes("tape")) views.push(tapeView(runner, machine));
  if (machine.hasConsole || views.length === 0) views.push(consoleView(runner, machine));
  return views;
}
