// The text area, and the book's signs in it.

/** Each sign with its name. */
const SIGNS = [
  ["'", "stroke"],
  ["²", "two strokes, or a square"],
  ["⇒", "send"],
  ["⇔", "exchange"],
  ["→", "parameter"],
  ["Ц", "loop"],
  ["П", "call"],
  ["Я", "return"],
  ["З", "replace"],
  ["Пч", "print"],
  ["↓", "lower side"],
  ["⇓", "relative jump"],
  ["∅", "empty"],
  ["⊕", "address plus"],
  ["⊖", "address minus"],
  ["⊗", "address times"],
  ["×", "times"],
  ["√", "root"],
  ["≠", "not equal"],
  ["≤", "at most"],
  ["≥", "at least"],
  ["∧", "and"],
  ["∨", "or"],
  ["¬", "not"],
];

/** What turns into an arrow as its last character is typed. The longest comes first. */
const ARROWS = [
  ["<=>", "⇔"],
  ["=>", "⇒"],
  ["->", "→"],
];

/**
 * Replaces the selection as typing would, so that it can be undone.
 * @param {HTMLTextAreaElement} area
 * @param {string} text
 */
function typeInto(area, text) {
  area.focus();
  if (document.execCommand("insertText", false, text)) return;
  area.setRangeText(text, area.selectionStart, area.selectionEnd, "end");
  area.dispatchEvent(new Event("input"));
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {InputEvent} event Before it takes effect.
 */
function completeArrow(area, event) {
  if (event.inputType !== "insertText" || event.data !== ">") return;
  const typed = `${area.value.slice(0, area.selectionStart)}>`;
  const found = ARROWS.find(([spelling]) => typed.endsWith(spelling));
  if (!found) return;
  event.preventDefault();
  area.selectionStart = typed.length - found[0].length;
  typeInto(area, found[1]);
}

/**
 * One stop for the Tab key, within which the arrow keys move.
 * @param {HTMLTextAreaElement} area
 */
function signBar(area) {
  const buttons = SIGNS.map(([sign, name], index) => {
    const button = element("button", "", sign);
    Object.assign(button, { title: name, ariaLabel: name, tabIndex: index === 0 ? 0 : -1 });
    button.addEventListener("click", () => typeInto(area, sign));
    return button;
  });
  const bar = element("div", "", ...buttons);
  Object.assign(bar, { id: "signs", role: "toolbar", ariaLabel: "The book's signs" });
  bar.addEventListener("keydown", (event) => {
    const index = buttons.findIndex((button) => button === event.target);
    const goal = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    const next = goal === undefined ? undefined : buttons.at(goal % buttons.length);
    if (!next || hasModifier(event)) return;
    event.preventDefault();
    for (const button of buttons) button.tabIndex = button === next ? 0 : -1;
    next.focus();
  });
  return bar;
}

/**
 * The coloured text that lies under the transparent one of the text area, letter for letter.
 * @param {string} text
 * @param {Message[]} messages
 */
function backdropRows(text, messages) {
  return tokensOfLines(text.split("\n")).map((tokens, index) => {
    const own = messages.find((message) => message.at === index + 1);
    const parts = own ? underlined(tokens, own) : [coloured(tokens)];
    const row = codeRow(String(index + 1), [index + 1], element("code", "", ...parts));
    if (own) row.classList.add("faulty", own.severity);
    return row;
  });
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {number} line
 * @param {number} column In characters, of which some take two places in a string.
 */
function placeCaret(area, line, column) {
  const lines = area.value.split("\n").slice(0, line);
  lines.push([...(lines.pop() ?? "")].slice(0, column - 1).join(""));
  const offset = lines.join("\n").length;
  area.setSelectionRange(offset, offset);
  area.focus();
}
