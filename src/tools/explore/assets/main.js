// The tabs, the keys that all views share, and the start.

/**
 * @typedef {object} View
 * @property {string[]} shows The ids of its elements.
 * @property {(translation: Translation) => void} [draw]
 * @property {[what: string, move: (direction: 1 | -1) => void]} [arrows] What ← and → do.
 */

/** @type {Record<string, View>} */
const VIEWS = {
  passes: { shows: ["pipeline", "difference"], draw: drawPass, arrows: ["passes", stepPass] },
  lineage: { shows: ["lineage"] },
  flow: { shows: ["pipeline", "flow"], draw: drawPass, arrows: ["passes", stepPass] },
  machines: { shows: ["machines"], draw: drawMachines },
  run: { shows: ["run"], draw: drawRun, arrows: ["steps", stepRun] },
};

const explorer = {
  /** @type {Data} */
  data: { files: [], diagnostics: [], translation: null },
  tab: "passes",
};

/**
 * Shows new data, at the tab, the pass and the line that were chosen before.
 * @param {Data} data
 */
function show(data) {
  explorer.data = data;
  const name = data.files[0]?.name.split(/[\\/]/).at(-1) ?? "adres";
  document.title = `${name} · adres`;
  byId("title").textContent = name;
  byId("subtitle").textContent = subtitle(data.translation);
  showSource(data);
  if (data.translation) showPasses(data.translation);
  else showErrors(data.diagnostics);
  chooseTab(explorer.tab);
}

/** @param {Translation | null} translation */
function subtitle(translation) {
  if (!translation) return "not translated";
  const { title, stages, versions } = translation;
  const passes = stages.length === 2 ? "1 pass" : `${stages.length - 1} passes`;
  return `${passes} to the ${title}, ${versions.length - 1} with an effect`;
}

/** @param {string} tab */
function chooseTab(tab) {
  explorer.tab = tab;
  const { translation } = explorer.data;
  const { shows, draw, arrows } = VIEWS[tab];
  for (const id of Object.values(VIEWS).flatMap((view) => view.shows)) {
    byId(id).hidden = !translation || !shows.includes(id);
  }
  for (const button of byId("tabs").querySelectorAll("button")) {
    button.ariaPressed = String(translation !== null && button.dataset.tab === tab);
    button.disabled = !translation;
  }
  byId("errors").hidden = translation !== null;
  byId("keys").hidden = !translation || !arrows;
  byId("keys-do").textContent = arrows?.[0] ?? "";
  markOnly("running", []);
  if (translation) draw?.(translation);
  light();
  revealLit(tab === "run" ? byId("source") : null);
}

function followLitLine() {
  const { files, translation } = explorer.data;
  markPassesOfLine();
  lightFlow();
  if (translation && explorer.tab === "lineage") drawLineage(files, translation);
}

/** @param {KeyboardEvent} event */
function moveByArrow(event) {
  const { arrows } = VIEWS[explorer.tab];
  const isOwnKey =
    event.target instanceof Element &&
    (event.target.closest("input, textarea, select, #editor") !== null ||
      (event.target.id === "flow" && event.target.scrollWidth > event.target.clientWidth));
  if (!arrows || !explorer.data.translation || isOwnKey || hasModifier(event)) return;
  if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
  event.preventDefault();
  arrows[1](event.key === "ArrowLeft" ? -1 : 1);
}

function switchTheme() {
  const { style } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || system) === "dark" ? "light" : "dark";
}

listenForPointing();
listenToPasses();
listenToMemory();
listenToRun();
document.addEventListener("keydown", moveByArrow);
document.addEventListener("lit", followLitLine);
byId("theme").addEventListener("click", switchTheme);
for (const button of byId("tabs").querySelectorAll("button")) {
  button.addEventListener("click", () => chooseTab(button.dataset.tab ?? "passes"));
}
show(JSON.parse(byId("data").textContent ?? ""));
