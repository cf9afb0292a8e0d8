import * as codemirror from "../../vendor/codemirror.js";

const { EditorView, tags } = codemirror;

const highlighting = codemirror.HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--accent)" },
  { tag: tags.string, color: "var(--good)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--caution)" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters": { background: "var(--sunken)", color: "var(--muted)", border: "none" },
  ".cm-activeLine": { background: "color-mix(in srgb, var(--accent) 7%, transparent)" },
  ".cm-tooltip, .cm-panels": { background: "var(--card)", color: "var(--text)", borderColor: "var(--strong-line)" },
  ".cm-button, .cm-textfield": { background: "var(--card)", color: "var(--text)" },
  ".cm-diagnostic": { maxWidth: "420px", fontFamily: "var(--sans)" },
  ".cm-lintRange-error": { backgroundColor: "color-mix(in srgb, var(--bad) 16%, transparent)" },
});

/** The JSON editor. */
export class Editor {
  #view;

  /**
   * @param {HTMLElement} host
   * @param {() => void} onChange
   */
  constructor(host, onChange) {
    // In a shadow root CodeMirror adopts its style sheets. Outside it writes <style>, which the policy forbids.
    const root = host.attachShadow({ mode: "open" });
    this.#view = new EditorView({
      root,
      parent: root,
      extensions: [
        theme,
        EditorView.lineWrapping,
        codemirror.json(),
        codemirror.syntaxHighlighting(highlighting),
        codemirror.lineNumbers(),
        codemirror.lintGutter(),
        codemirror.history(),
        codemirror.highlightActiveLine(),
        codemirror.bracketMatching(),
        codemirror.closeBrackets(),
        codemirror.indentOnInput(),
        codemirror.placeholder("Paste a game here"),
        codemirror.keymap.of([
          ...codemirror.closeBracketsKeymap,
          // That shortcut runs the game.
          ...codemirror.defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
          ...codemirror.historyKeymap,
          ...codemirror.searchKeymap,
        ]),
        EditorView.contentAttributes.of({ "aria-label": "Game JSON" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Replacing the text is an edit like any other, so it can be undone. */
  set text(text) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  /** @param {import("./source.js").Fault[]} faults */
  mark(faults) {
    const diagnostics = faults.flatMap(({ from, to = 0, message }) =>
      (from === undefined ? [] : [{ from, to, message, severity: /** @type {const} */ ("error") }]));
    this.#view.dispatch(codemirror.setDiagnostics(this.#view.state, diagnostics));
  }

  /** @param {import("./source.js").Fault} fault */
  reveal({ from = 0, to = 0 }) {
    const end = this.#view.state.doc.length;
    const selection = { anchor: Math.min(from, end), head: Math.min(to, end) };
    this.#view.dispatch({ selection, effects: EditorView.scrollIntoView(selection.anchor, { y: "center" }) });
    this.#view.focus();
  }
}
