// The source line that is pointed at or chosen, lit in everything that has it in `data-line`.

/** How long the mouse rests on a row before the other panes follow it, in milliseconds. */
const REST = 350;

const pointing = {
  /** @type {Line | null} */
  hovered: null,
  /** @type {Line | null} */
  chosen: null,
  timer: 0,
};

function litLine() {
  return pointing.hovered ?? pointing.chosen;
}

/** Views call this whenever they have made new rows. */
function light() {
  markOnly("lit", rowsOfLine(document, litLine()));
  markOnly("chosen", rowsOfLine(byId("source"), pointing.chosen));
  document.dispatchEvent(new Event("lit"));
}

/**
 * @param {ParentNode} parent
 * @param {Line | null} line
 */
function rowsOfLine(parent, line) {
  return line === null ? [] : [...parent.querySelectorAll(`[data-line~="${line}"]`)];
}

/** @param {Element} part */
function isDrawn(part) {
  return part.getClientRects().length > 0;
}

/**
 * Scrolls each pane to the lit line, but for the one that the reader is in.
 * @param {Element | null} [origin]
 */
function revealLit(origin) {
  for (const pane of document.querySelectorAll(".listing, #flow")) {
    if (!origin || !pane.contains(origin)) reveal(pane, rowsOfLine(pane, litLine()).find(isDrawn));
  }
}

/** @param {EventTarget | null} target */
function rowAt(target) {
  return target instanceof Element ? target.closest("[data-line]") : null;
}

/** @param {Element | null} row */
function lineOf(row) {
  return row ? parseInt(row.getAttribute("data-line") ?? "", 10) : null;
}

/**
 * @param {Line | null} line
 * @param {Element | null} origin
 */
function chooseLine(line, origin) {
  Object.assign(pointing, { chosen: line, hovered: null });
  markOnly("cursor", [origin]);
  light();
  revealLit(origin);
}

/** @param {Element | null} row */
function hover(row) {
  if (lineOf(row) === pointing.hovered) return;
  pointing.hovered = lineOf(row);
  light();
  clearTimeout(pointing.timer);
  if (row && pointing.chosen === null) pointing.timer = setTimeout(() => revealLit(row), REST);
}

/**
 * @param {Element} pane
 * @param {KeyboardEvent} event
 */
function moveCursor(pane, event) {
  const rows = [...pane.querySelectorAll("[data-line]:not(.old.same)")].filter(isDrawn);
  const start = pane.querySelector(".cursor") ?? rowsOfLine(pane, pointing.chosen)[0];
  const index = moved(event, rows.indexOf(start), rows.length);
  if (index === undefined) return;
  chooseLine(lineOf(rows[index]), rows[index]);
  reveal(pane, rows[index]);
  document.getElementById("cursor")?.removeAttribute("id");
  rows[index].id = "cursor";
  pane.setAttribute("aria-activedescendant", "cursor");
}

function listenForPointing() {
  // Unlike `pointerover`, this stays silent when rows scroll under a mouse at rest.
  document.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse") hover(rowAt(event.target));
  });
  document.documentElement.addEventListener("pointerleave", () => hover(null));
  document.addEventListener("click", (event) => {
    const row = rowAt(event.target);
    if (!row) return;
    const isAgain = row.classList.contains("cursor") && lineOf(row) === pointing.chosen;
    if (isAgain) chooseLine(null, null);
    else chooseLine(lineOf(row), row);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") chooseLine(null, null);
    if (event.target instanceof Element && event.target.matches(".listing")) {
      moveCursor(event.target, event);
    }
  });
}
