// The three machines side by side.

/** @param {number} seconds */
function duration(seconds) {
  /** @type {[number, string][]} */
  const units = [
    [3600, "h"],
    [60, "min"],
    [1, "s"],
  ];
  const [size, unit] = units.find(([size]) => seconds >= size) ?? [0.001, "ms"];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

/** @param {NonNullable<Machine["code"]>} code */
function machineFigures({ words, run }) {
  const least = run.ending === "cut" ? "> " : "";
  const figures = [
    ["words", figure(words)],
    ["steps", least + figure(run.steps)],
    ["machine time", least + duration(run.seconds ?? 0)],
  ];
  const items = figures.map(([name, value]) =>
    element("div", "", element("dt", "", name), element("dd", "", value)),
  );
  return element("dl", "figures", ...items);
}

/**
 * @param {string} classes
 * @param {string} label
 * @param {Node[]} children
 */
function scrollingGroup(classes, label, children) {
  const group = element("div", classes);
  fill(group, children);
  return Object.assign(group, { tabIndex: 0, role: "group", ariaLabel: label });
}

/** @param {Machine} machine */
function machineColumn({ name, title, style, code, messages }) {
  const origin = element("span", "hint", style);
  const head = element("header", "", element("h2", "", title, " ", origin));
  const column = element("article", "machine", head);
  column.dataset.machine = name;
  const boxes = messages.map((each) => messageBox(each));
  if (!code) {
    column.append(element("p", "note", "This machine cannot take the program."), ...boxes);
    return column;
  }
  head.append(machineFigures(code));
  const rows = code.regions.flatMap(({ holds, words }) => [
    element("h3", "divider", `${holds ?? "other words"} · ${figure(words.length)}`),
    ...words.map(wordRow),
  ]);
  const { printed, message } = code.run;
  const output = [...boxes, element("pre", "", printed), ...(message ? [messageBox(message)] : [])];
  column.append(
    scrollingGroup("listing", `Words of the ${title}`, rows),
    scrollingGroup("output", `Output of the ${title}`, output),
  );
  return column;
}

/** @param {Translation} translation */
function drawMachines({ machines }) {
  fill(byId("machines"), machines.map(machineColumn));
}
