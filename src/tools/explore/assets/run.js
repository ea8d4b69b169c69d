// Stepping through the recorded run, forward and back.

const player = {
  /** @type {Translation | null} */
  translation: null,
  /** The steps that have been taken. */
  taken: 0,
};

function slider() {
  return /** @type {HTMLInputElement} */ (byId("run-slider"));
}

/** @param {Translation} translation */
function drawRun(translation) {
  player.translation = translation;
  slider().max = String(translation.recording.steps.length);
  layOutMemory(translation.recording);
  goToStep(player.taken);
}

/** @param {number} wanted */
function goToStep(wanted) {
  if (!player.translation) return;
  const { recording, run } = player.translation;
  const taken = (player.taken = clamp(wanted, 0, recording.steps.length));
  const steps = recording.steps.slice(0, taken);
  const held = recording.cells.map((cell) => cell.start);
  for (const [cell, value] of steps.flatMap((step) => step[2])) held[cell] = value;

  const last = steps.at(-1);
  slider().value = String(taken);
  byId("run-count").textContent = `step ${figure(taken)} of ${figure(recording.steps.length)}`;
  const formula = last && recording.formulas[last[1]];
  const caption = last ? "A step that the translator added" : "The memory at the start";
  fill(
    byId("run-step"),
    formula
      ? [element("span", "hint", "Just done"), code(formula)]
      : [element("span", "hint", caption)],
  );
  markOnly("running", rowsOfLine(byId("source"), last?.[0] ?? null));
  reveal(byId("source"), byId("source").querySelector(".running"));
  drawMemory(held, last?.[2].flatMap(([cell, value]) => (value ? [cell] : [])) ?? []);

  const printed = element("pre", "", steps.map((step) => step[3]).join(""));
  const output = byId("run-output");
  fill(output, taken < recording.steps.length ? [printed] : endOfRun(recording, run));
  output.scrollTop = output.scrollHeight;
}

/**
 * @param {Recording} recording
 * @param {Run} run
 */
function endOfRun({ is_whole, steps }, { printed, message, steps: all }) {
  const note = `The picture ends after ${count(steps.length, "step")}. This is the output of all ${figure(all)}.`;
  return [
    element("pre", "", printed),
    ...(is_whole ? [] : [element("p", "note", note)]),
    ...(message ? [messageBox(message)] : []),
  ];
}

/** @param {1 | -1} direction */
function stepRun(direction) {
  goToStep(player.taken + direction);
}

function listenToRun() {
  byId("run-start").addEventListener("click", () => goToStep(0));
  byId("run-back").addEventListener("click", () => stepRun(-1));
  byId("run-on").addEventListener("click", () => stepRun(1));
  byId("run-end").addEventListener("click", () => goToStep(Infinity));
  slider().addEventListener("input", () => goToStep(slider().valueAsNumber));
}
