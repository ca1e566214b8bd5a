// Marks that stay with their lines as the text is edited: breakpoints, cycle counts and the line of PC.
import {
  RangeSet,
  StateEffect,
  StateField,
  type ChangeDesc,
  type Line,
  type Range,
  type RangeValue,
} from "@codemirror/state";
import { Decoration, EditorView, gutter, GutterMarker } from "@codemirror/view";
import { html } from "../dom";
import { compact } from "../format";

/** A position in what has become of a line, unless all of it was deleted. */
export function followLine({ from, to }: Line, changes: ChangeDesc): number | undefined {
  const start = changes.mapPos(from, 1);
  return from < to && start >= changes.mapPos(to, -1) ? undefined : start;
}

function lineMarks<Mark extends RangeValue>() {
  const set = StateEffect.define<RangeSet<Mark>>();
  const field = StateField.define<RangeSet<Mark>>({
    create: () => RangeSet.of<Mark>([]),
    update(marks, { effects, changes, startState, newDoc }) {
      for (const effect of effects) if (effect.is(set)) return effect.value;
      if (changes.empty) return marks;
      const moved: Range<Mark>[] = [];
      marks.between(0, startState.doc.length, (from, _, mark) => {
        const start = followLine(startState.doc.lineAt(from), changes);
        if (start !== undefined) moved.push(mark.range(newDoc.lineAt(start).from));
      });
      return RangeSet.of(moved, true);
    },
  });
  return { set, field };
}

class BreakpointMark extends GutterMarker {
  override elementClass = "breakpoint";
}

export class CyclesMark extends GutterMarker {
  /** `share` is of the busiest line's cycles. */
  constructor(
    private readonly cycles: number,
    private readonly share: number,
  ) {
    super();
  }

  override eq(other: CyclesMark): boolean {
    return other.cycles === this.cycles && other.share === this.share;
  }

  override toDOM(): Node {
    const element = html(
      "div",
      { class: "line-cycles", title: `${this.cycles.toLocaleString("en")} cycles on this line` },
      compact(this.cycles),
    );
    element.style.setProperty("--share", this.share.toFixed(2));
    return element;
  }
}

export const BREAKPOINT = new BreakpointMark();
export const CURRENT_LINE = Decoration.line({ class: "current-line" });
export const CALLING_LINE = Decoration.line({ class: "calling-line" });

export const breakpoints = lineMarks<GutterMarker>();
export const cycles = lineMarks<GutterMarker>();
export const currentLine = lineMarks<Decoration>();

export const breakpointMargin = [
  breakpoints.field,
  gutter({
    class: "breakpoint-margin",
    renderEmptyElements: true,
    markers: (view) => view.state.field(breakpoints.field),
  }),
];
export const cyclesMargin = [
  cycles.field,
  gutter({ class: "cycles-margin", markers: (view) => view.state.field(cycles.field) }),
];
export const currentLineMark = [currentLine.field, EditorView.decorations.from(currentLine.field)];
