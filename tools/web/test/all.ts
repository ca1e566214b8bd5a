// The tests share one browser, so they are one program.
import "./debugging";
import "./files";
import "./keeping";
import "./machines";
import "./page";
import "./parsers";
