// The editor: its controls, and what it does with an answer.

/** @type {{ documents: Original[], level: number }} */
const setup = JSON.parse(byId("data").textContent ?? "").editor;

const editor = {
  area: element("textarea", ""),
  backdrop: element("div", ""),
  frame: element("div", "listing"),
  messages: element("div", ""),
  status: element("p", "hint"),
  program: choice(
    "Program",
    setup.documents.map(({ name }) => name),
  ),
  level: choice("Optimisation", ["-O0", "-O1", "-O2"]),
};

/**
 * @param {string} label
 * @param {string[]} options
 */
function choice(label, options) {
  const select = element("select", "", ...options.map((option) => new Option(option)));
  select.ariaLabel = label;
  return select;
}

function openDocument() {
  return setup.documents[editor.program.selectedIndex];
}

/** @param {Message[]} messages */
function drawBackdrop(messages) {
  fill(editor.backdrop, backdropRows(editor.area.value, messages));
  light();
}

/** @param {Message} message */
function messageLink(message) {
  const box = messageBox(message);
  const { at, line, column } = message;
  if (line === null || at !== line) return box;
  const go = () => placeCaret(editor.area, line, column ?? 1);
  Object.assign(box, { tabIndex: 0, role: "button" });
  box.addEventListener("click", go);
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    go();
  });
  return box;
}

/**
 * @param {string} heading
 * @param {string} detail
 */
function showNothing(heading, detail) {
  show({ files: [], diagnostics: [], translation: null });
  const lead = element("p", "lead", ...withQuotedCode(detail));
  fill(byId("errors"), [element("h2", "", heading), lead]);
}

/** @param {Answer} answer */
function showAnswer(answer) {
  if ("error" in answer) {
    const { error } = answer;
    showNothing("Not translated", error);
    fill(editor.messages, [element("div", "message error", ...withQuotedCode(error))]);
    return "not translated";
  }
  const ending = answer.translation?.run.message;
  const messages = ending ? [...answer.diagnostics, ending] : answer.diagnostics;
  show(answer);
  drawBackdrop(messages);
  fill(editor.messages, messages.map(messageLink));
  document.body.classList.toggle("has-libraries", answer.files.length > 1);
  const errors = messages.filter((message) => message.severity === "error").length;
  return errors > 0 ? count(errors, "error") : "translated";
}

/** @param {number} delay */
async function retranslate(delay) {
  drawBackdrop([]);
  editor.status.textContent = "translating…";
  byId("right").ariaBusy = "true";
  const { name } = openDocument();
  const answer = await ask(
    { name, text: editor.area.value, level: editor.level.selectedIndex },
    delay,
  );
  if (answer === null) return;
  editor.status.textContent = showAnswer(answer);
  byId("right").ariaBusy = "false";
}

function loadDocument() {
  editor.area.value = draftOf(openDocument());
  editor.area.setSelectionRange(0, 0);
  editor.frame.scrollTop = 0;
  chooseLine(null, null);
  retranslate(0);
}

/** The line of the caret is the one that the other panes follow. */
function followCaret() {
  const { value, selectionEnd } = editor.area;
  const line = value.slice(0, selectionEnd).split("\n").length;
  if (line !== pointing.chosen) chooseLine(line, editor.backdrop);
}

/**
 * @param {string} label
 * @param {string} title
 * @param {() => void} action
 */
function actionButton(label, title, action) {
  const button = Object.assign(element("button", "", label), { title });
  button.addEventListener("click", action);
  return button;
}

function buildEditor() {
  const { area, backdrop, frame, messages, status, program, level } = editor;
  Object.assign(area, {
    id: "text",
    ariaLabel: "Program text",
    spellcheck: false,
    autocapitalize: "off",
  });
  Object.assign(backdrop, { id: "backdrop", ariaHidden: "true" });
  Object.assign(status, { id: "editor-status", role: "status" });
  messages.id = "editor-messages";
  level.selectedIndex = setup.level;
  const reset = actionButton("Reset", "Go back to the original text", () => {
    area.select();
    typeInto(area, openDocument().text);
  });
  const save = actionButton("Save", "Download this text", () =>
    download(openDocument().name, area.value),
  );
  frame.append(element("div", "layers", backdrop, area));
  const hint = element("p", "hint", "Type ", element("kbd", "", "=>"), " for ⇒");
  const header = element("header", "bar", program, level, reset, save);
  const section = Object.assign(byId("editor"), {
    className: "pane",
    ariaLabel: "Editor",
    hidden: false,
  });
  fill(section, [header, signBar(area), frame, messages, element("footer", "", hint, status)]);
}

function listenToEditor() {
  const { area, program, level } = editor;
  area.addEventListener("beforeinput", (event) => completeArrow(area, event));
  area.addEventListener("input", () => {
    keepDraft(openDocument(), area.value);
    retranslate(TYPING_PAUSE);
    // The area scrolls to its caret before the backdrop has made room, and it is the frame that should.
    editor.frame.scrollTop += area.scrollTop;
    area.scrollTop = 0;
  });
  area.addEventListener("click", followCaret);
  area.addEventListener("keyup", (event) => event.key !== "Escape" && followCaret());
  program.addEventListener("change", loadDocument);
  level.addEventListener("change", () => retranslate(0));
}

restoreDrafts();
buildEditor();
listenToEditor();
showNothing("Translating…", "");
loadDocument();
