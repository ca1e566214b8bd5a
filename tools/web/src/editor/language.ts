// Colours for assembly source, by the place of each field in its line.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const language = StreamLanguage.define<{ field: "label" | "operation" | "operand" }>({
  languageData: { commentTokens: { line: ";" } },
  startState: () => ({ field: "label" }),
  token(stream, state) {
    if (stream.sol()) state.field = "label";
    if (stream.match(state.field === "label" ? /^\s*[;*].*/ : /^;.*/)) return "comment";
    if (state.field === "label") {
      state.field = "operation";
      if (stream.match(/^[^\s;]+/)) return "labelName";
    }
    if (stream.eatSpace()) return null;
    if (state.field === "operation") {
      state.field = "operand";
      if (stream.match(/^[^\s;]+/)) return "keyword";
    }
    if (stream.match(/^("[^"]*"?|'.'?)/)) return "string";
    if (stream.match(/^(\$[0-9a-f]+|%[01]+|\d\w*)/i)) return "number";
    if (!stream.match(/^[\w.@]+/)) stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.labelName, class: "code-label" },
  { tag: tags.keyword, class: "code-operation" },
  { tag: tags.string, class: "code-string" },
  { tag: tags.number, class: "code-number" },
]);

export const assembly = [language, syntaxHighlighting(colours)];
