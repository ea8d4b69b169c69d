// The list of passes, and the one that is chosen.

/**
 * A pass, or the machine at the end of them.
 * @typedef {Stage & {isChange: boolean, machine?: Machine}} Stop
 */

const pipeline = {
  /** @type {Translation | null} */
  translation: null,
  /** @type {Stop[]} */
  stops: [],
  current: 0,
};

/**
 * @param {Translation} translation
 * @returns {Stop[]}
 */
function stopsOf({ stages, machines }) {
  return stages.map((stage, index) => {
    const machine = machines.find((each) => each.name === stage.name);
    const isNew = stage.version !== stages[index - 1]?.version || machine !== undefined;
    return { ...stage, isChange: isNew || isRefusal(stage), machine };
  });
}

/** @param {Stage} stage */
function isRefusal(stage) {
  return stage.messages.some((each) => each.severity === "error");
}

/**
 * Stays at the chosen pass if the new translation has it, and else starts at the first change.
 * @param {Translation} translation
 */
function showPasses(translation) {
  const { stops: old, current } = pipeline;
  const stops = stopsOf(translation);
  const name = old[current]?.name;
  const earlier = old.slice(0, current).filter((stop) => stop.name === name).length;
  const namesakes = stops.filter((stop) => stop.name === name);
  const first = stops.find((stop, index) => index > 0 && stop.isChange) ?? stops[0];
  const kept = namesakes[earlier] ?? namesakes[0] ?? first;
  Object.assign(pipeline, { translation, stops, current: stops.indexOf(kept) });
  fill(
    byId("pass-list"),
    stops.flatMap((stop, index) => passItem(translation, stop, index)),
  );
}

/**
 * @param {Translation} translation
 * @param {Stop} stop
 * @param {number} index
 */
function passItem({ versions }, stop, index) {
  const before = versions[pipeline.stops[index - 1]?.version ?? 0];
  const growth = change(before.formulas, versions[stop.version].formulas);
  const state = isRefusal(stop) ? "refused" : stop.isChange ? "" : "unchanged";
  const item = element("div", `pass ${state}`, element("span", "name", stop.name), growth);
  Object.assign(item, { id: `pass-${index}`, role: "option" });
  item.title = state ? `${stop.summary} (${state})` : stop.summary;
  item.addEventListener("click", () => choosePass(index));
  const lines = changedLines(versions, stop, before);
  if (lines.length > 0) item.dataset.changes = lines.join(" ");
  if (stop.reaches === null) return [item];
  const milestone = element("div", "milestone", `${stop.reaches} style`);
  milestone.ariaHidden = "true";
  return [item, milestone];
}

/**
 * @param {Version[]} versions
 * @param {Stop} stop
 * @param {Version} before
 */
function changedLines(versions, { version, machine }, before) {
  const after = versions[version];
  const rows = (before === after ? [] : after.changes).flatMap(([a, b, c, d]) => [
    ...before.rows.slice(a, b),
    ...after.rows.slice(c, d),
  ]);
  const words = machine?.code?.regions.flatMap((region) => region.words) ?? [];
  return [
    ...new Set([...rows.flatMap((row) => row.slice(1)), ...words.flatMap((w) => w[3] ?? [])]),
  ];
}

/** Marks the passes that change the lit line. */
function markPassesOfLine() {
  markOnly("touches", byId("pass-list").querySelectorAll(`[data-changes~="${litLine()}"]`));
}

/** @param {number} index */
function choosePass(index) {
  pipeline.current = index;
  drawPass();
}

/**
 * Goes to the nearest pass that changes the program.
 * @param {1 | -1} direction
 */
function stepPass(direction) {
  let index = pipeline.current + direction;
  while (pipeline.stops[index]?.isChange === false) index += direction;
  if (pipeline.stops[index]) choosePass(index);
}

function drawPass() {
  const { translation, stops, current } = pipeline;
  if (!translation) return;
  const [stop, list] = [stops[current], byId("pass-list")];
  for (const item of list.querySelectorAll(".pass")) {
    item.ariaSelected = String(item.id === `pass-${current}`);
  }
  list.setAttribute("aria-activedescendant", `pass-${current}`);
  reveal(list, byId(`pass-${current}`));
  byId("stage-name").textContent = stop.name;
  const verdict = stop.isChange ? "" : " — nothing changes here";
  byId("stage-summary").replaceChildren(...withQuotedCode(stop.summary + verdict));
  fill(
    byId("stage-messages"),
    stop.messages.map((each) => messageBox(each)),
  );
  drawCharts(translation, stop);
  if (byId("flow").hidden) drawDifference(translation, stop);
  else drawFlow(translation.versions[stop.version], stop);
  light();
  revealLit();
}

/**
 * @param {Translation} translation
 * @param {Stop} stop
 */
function drawCharts({ versions }, { machine }) {
  if (machine) return fill(byId("charts"), machine.code ? [machineFigures(machine.code)] : []);
  const passes = pipeline.stops.filter((stop) => !stop.machine);
  /** @type {(noun: string, key: "formulas" | "steps") => HTMLElement} */
  const chartOf = (noun, key) => {
    const bars = passes.map((stop) => ({ ...stop, value: versions[stop.version][key] }));
    return chart(noun, bars, pipeline.current, choosePass);
  };
  fill(byId("charts"), [chartOf("formula", "formulas"), chartOf("step", "steps")]);
}

/**
 * @param {Translation} translation
 * @param {Stop} stop
 */
function drawDifference({ versions, texts }, { version, machine }) {
  const [pane, after] = [byId("difference"), versions[version]];
  const before = versions[pipeline.stops[pipeline.current - 1]?.version ?? 0];
  const cells = machine?.code
    ? codingCells(texts, after, machine.code.regions)
    : differenceCells(texts, before, after);
  const heads = [element("h3", "head old same", "Before"), element("h3", "head new", "After")];
  pane.classList.toggle("single", before === after && !machine?.code);
  fill(pane, [element("div", "sides", ...heads, ...cells)]);
  pane.scrollTop = 0;
  reveal(pane, pane.querySelector(".row.added, .row.removed"));
}

function listenToPasses() {
  byId("pass-back").addEventListener("click", () => stepPass(-1));
  byId("pass-on").addEventListener("click", () => stepPass(1));
  byId("pass-list").addEventListener("keydown", (event) => {
    const index = moved(event, pipeline.current, pipeline.stops.length);
    if (index !== undefined) choosePass(index);
  });
}
