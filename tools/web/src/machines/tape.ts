// The cassette recorder.
import type { Board } from "lib6x09";
import { button, html, setText } from "../dom";
import { download } from "../files/download";
import { attempt } from "../notice";
import type { Runner } from "../runner";
import type { View } from "./view";

function minutes(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

export function tapeView(runner: Runner, board: Board): View {
  let recording = false;
  const save = () => {
    recording = false;
    download(`${board.name}.wav`, board.endRecording());
  };
  const start = () => {
    board.record();
    recording = true;
  };

  const counter = html("span");
  const eject = button({}, () => runner.change(() => board.ejectTape()), "Eject");
  const record = button({ class: "record" }, () => runner.change(recording ? save : start));
  return {
    element: html("div", { class: "tape" }, html("b", {}, "Cassette"), counter, eject, record),
    draw() {
      const { tape } = board;
      setText(
        counter,
        tape
          ? `${minutes(Math.min(tape.position, tape.length))} of ${minutes(tape.length)}`
          : "Open a WAV file to play it",
      );
      setText(record, recording ? "Stop and save" : "Record");
      record.classList.toggle("recording", recording);
      eject.hidden = !tape;
    },
    hasUnsavedWork: () => recording,
    close() {
      if (recording) attempt(save);
    },
  };
}
