// The source editor. The machine runs the text as it was when loaded, so the editor translates
// between the "loaded lines" of that text and the lines on show.
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
} from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import {
  ChangeSet,
  countColumn,
  EditorState,
  RangeSet,
  Text,
  type ChangeDesc,
  type Extension,
} from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  keymap,
  lineNumbers,
  type Decoration,
  type ViewUpdate,
} from "@codemirror/view";
import type { Problem } from "../problems";
import { assembly } from "./language";
import {
  BREAKPOINT,
  breakpointMargin,
  breakpoints,
  currentLine,
  currentLineMark,
  cycles,
  CyclesMark,
  cyclesMargin,
  followLine,
} from "./margins";

const TAB_SIZE = 8;

function tabToNextField(view: EditorView): boolean {
  const { state } = view;
  const { empty, head } = state.selection.main;
  if (!empty) return indentMore(view);
  const column = countColumn(state.sliceDoc(state.doc.lineAt(head).from, head), TAB_SIZE);
  view.dispatch(state.replaceSelection(" ".repeat(TAB_SIZE - (column % TAB_SIZE))), {
    userEvent: "input",
  });
  return true;
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private loaded = Text.empty;
  private sinceLoaded: ChangeDesc = ChangeSet.empty(0);

  constructor(
    parent: HTMLElement,
    private readonly listener: { edited(text: string): void; breakpointsChanged(): void },
  ) {
    this.extensions = [
      breakpointMargin,
      lineNumbers(),
      cyclesMargin,
      currentLineMark,
      assembly,
      history(),
      drawSelection(),
      EditorState.tabSize.of(TAB_SIZE),
      indentUnit.of(" ".repeat(TAB_SIZE)),
      keymap.of([
        { key: "Tab", run: tabToNextField, shift: indentLess },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({
        "aria-label": "Source. To leave, press Escape and then Tab.",
      }),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
    this.view = new EditorView({ parent });
    parent.addEventListener("click", ({ target, clientY }) => {
      if (!(target instanceof Element) || !target.closest(".cm-gutters")) return;
      this.toggleAt(this.view.lineBlockAtHeight(clientY - this.view.documentTop).from);
    });
  }

  /** True if the text is no longer what the machine runs. */
  get edited(): boolean {
    return !this.sinceLoaded.empty && !this.doc.eq(this.loaded);
  }

  /** The loaded lines that have a breakpoint. */
  get breakpoints(): number[] {
    const lines: number[] = [];
    this.view.state.field(breakpoints.field).between(0, this.doc.length, (from) => {
      lines.push(this.loaded.lineAt(this.sinceLoaded.invertedDesc.mapPos(from, 1)).number);
    });
    return lines;
  }

  /** Shows another program, with no marks and nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.markLoaded();
  }

  /** Changes only the part that differs, as an edit that can be undone. */
  replace(text: string): void {
    const old = this.doc.toString();
    const shorter = Math.min(old.length, text.length);
    let from = 0;
    let kept = 0;
    while (kept < shorter && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    while (from + kept < shorter && old[from] === text[from]) from++;
    this.view.dispatch({
      changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) },
    });
  }

  markLoaded(): void {
    this.loaded = this.doc;
    this.sinceLoaded = ChangeSet.empty(this.doc.length);
  }

  /** At a loaded line, or else at the cursor. */
  toggleBreakpoint(line?: number): void {
    const position = line === undefined ? this.view.state.selection.main.head : this.startOf(line);
    if (position !== undefined) this.toggleAt(position);
  }

  showCurrentLine(line: number | undefined, mark: Decoration): void {
    const start = line === undefined ? undefined : this.startOf(line);
    this.view.dispatch({
      effects: currentLine.set.of(RangeSet.of(start === undefined ? [] : [mark.range(start)])),
    });
  }

  showCycles(byLine: ReadonlyMap<number, number>): void {
    const most = [...byLine.values()].reduce((a, b) => Math.max(a, b), 1);
    const marks = [...byLine].flatMap(([line, count]) => {
      const start = this.startOf(line);
      return start === undefined || count === 0
        ? []
        : [new CyclesMark(count, count / most).range(start)];
    });
    this.view.dispatch({ effects: cycles.set.of(RangeSet.of(marks, true)) });
  }

  showProblems(problems: readonly Problem[]): void {
    const diagnostics = problems.map(({ line, severity, message }) => {
      const { from, to, text } = this.doc.line(Math.min(line, this.doc.lines));
      return { from: from + Math.max(text.search(/\S/), 0), to, severity, message };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Scrolls the editor, but not the page, to a loaded line. */
  reveal(line: number): void {
    const start = this.startOf(line);
    if (start === undefined) return;
    const { scrollDOM } = this.view;
    const { top, height } = this.view.lineBlockAt(start);
    const inSight =
      top > scrollDOM.scrollTop + height &&
      top + 3 * height < scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!inSight) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  /** Puts the cursor in a line on show. */
  goTo(line: number): void {
    this.view.dispatch({
      selection: { anchor: this.doc.line(Math.min(line, this.doc.lines)).to },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  private get doc(): Text {
    return this.view.state.doc;
  }

  private startOf(line: number): number | undefined {
    const position =
      line <= this.loaded.lines ? followLine(this.loaded.line(line), this.sinceLoaded) : undefined;
    return position === undefined ? undefined : this.doc.lineAt(position).from;
  }

  private toggleAt(position: number): void {
    const { from } = this.doc.lineAt(position);
    const marks = this.view.state.field(breakpoints.field);
    const others = marks.update({ filter: (start) => start !== from });
    const toggled =
      others.size < marks.size ? others : marks.update({ add: [BREAKPOINT.range(from)] });
    this.view.dispatch({ effects: breakpoints.set.of(toggled) });
  }

  private updated({ docChanged, changes, state, startState }: ViewUpdate): void {
    if (docChanged) {
      this.sinceLoaded = this.sinceLoaded.composeDesc(changes);
      this.listener.edited(state.doc.toString());
    }
    if (state.field(breakpoints.field).size !== startState.field(breakpoints.field).size)
      this.listener.breakpointsChanged();
  }
}
