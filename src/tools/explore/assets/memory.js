// The picture of memory: a box for each cell, and an arrow for each address that a cell holds.

/** How many strokes are followed from the cell that is pointed at. */
const MOST_STROKES = 4;

const memory = {
  /** @type {Cell[]} */
  cells: [],
  /** @type {HTMLElement[]} */
  boxes: [],
  /** @type {Held[]} */
  held: [],
  /** The cells that the last step wrote. @type {number[]} */
  written: [],
  /** @type {number | null} */
  pointed: null,
};

/** @param {Recording} recording */
function layOutMemory({ cells, steps, omitted }) {
  const values = [
    ...cells.map((cell) => cell.start).entries(),
    ...steps.flatMap((step) => step[2]),
  ];
  const pointers = new Set(
    values.filter(([, held]) => typeof held?.[1] === "number").map(([cell]) => cell),
  );
  /** @param {number[]} run */
  const points = (run) => Number(run.some((cell) => pointers.has(cell)));
  // With what holds addresses above the rest, most arrows are short and run down.
  const runs = runsOfCells(cells).sort((one, other) => points(other) - points(one));
  const boxes = cells.map(({ name, sequence }, index) => {
    const [classes, label] = sequence === null ? ["cell parameter", `→ ${name}`] : ["cell", name];
    const box = element("div", classes, element("span", "name", label), element("span", "value"));
    box.addEventListener("pointerenter", () => pointAtCell(index));
    return box;
  });
  /** @param {number[]} run */
  const strip = (run) => {
    const parts = run.flatMap((index, place) => {
      const isAfterGap = place > 0 && cells[index].offset !== cells[index - 1].offset + 1;
      return isAfterGap ? [element("span", "gap", "…"), boxes[index]] : [boxes[index]];
    });
    return element("div", "strip", ...parts);
  };
  const singles = runs.filter((run) => run.length === 1).map(([index]) => boxes[index]);
  Object.assign(memory, { cells, boxes, pointed: null });
  fill(byId("memory"), [
    ...(singles.length > 0 ? [element("div", "singles", ...singles)] : []),
    ...runs.filter((run) => run.length > 1).map(strip),
    ...(omitted > 0 ? [element("p", "note", `… and ${count(omitted, "more cell")}`)] : []),
    ...(cells.length === 0 ? [element("p", "note", "The run uses no cell.")] : []),
    shape("svg", { id: "arrows", "aria-hidden": "true" }),
  ]);
}

/**
 * The indices of the cells of each sequence.
 * @param {Cell[]} cells
 */
function runsOfCells(cells) {
  /** @type {number[][]} */
  const runs = [];
  cells.forEach(({ sequence }, index) => {
    if (sequence === null || sequence !== cells[index - 1]?.sequence) runs.push([]);
    runs[runs.length - 1].push(index);
  });
  return runs;
}

/**
 * @param {Held[]} held
 * @param {number[]} written
 */
function drawMemory(held, written) {
  Object.assign(memory, { held, written });
  memory.boxes.forEach((box, index) => {
    const [text, target] = held[index] ?? ["", null];
    box.children[1].textContent = rounded(text);
    box.title = text;
    box.classList.toggle("unset", held[index] === null);
    box.classList.toggle("address", target !== null);
    box.classList.toggle("written", written.includes(index));
  });
  drawStrokes();
  reveal(byId("memory-frame"), memory.boxes[written[0]]);
}

/**
 * A long real, cut to what fits a box.
 * @param {string} text
 */
function rounded(text) {
  if (text.length <= 8 || !/^-?\d+\.\d+(e[-+]?\d+)?$/.test(text)) return text;
  return `≈${Number(Number(text).toPrecision(text.includes("e") ? 1 : 4))}`;
}

/**
 * The cells that one stroke after another leads through.
 * @param {number | null} first
 */
function chainFrom(first) {
  const chain = [];
  for (let cell = first; cell !== null && chain.length < MOST_STROKES;) {
    chain.push(cell);
    cell = memory.held[cell]?.[1] ?? null;
  }
  return chain;
}

/** Draws all arrows, and spells out `'a`, `''a`… for the cell that is pointed at or was written. */
function drawStrokes() {
  const { cells, boxes, held, written, pointed } = memory;
  const chain = chainFrom(pointed ?? written[0] ?? null);
  const arrows = held.flatMap((value, index) => {
    const target = value?.[1] ?? null;
    const classes = chain.includes(index) || written.includes(index) ? "strong" : "";
    return target === null ? [] : [arrow(boxes[index], boxes[target], classes)];
  });
  fill(byId("arrows"), arrows);
  markOnly(
    "followed",
    chain.map((index) => boxes[index]),
  );
  const readings = chain.map((index, place) => {
    const { name, sequence } = cells[chain[0]];
    // A parameter has its value without a stroke.
    const strokes = "'".repeat(sequence === null ? place : place + 1);
    const value = held[index];
    const operand = name.includes("+") ? `(${name})` : name;
    return code(`${strokes}${operand} ${value ? `= ${value[0]}` : "is not set"}`);
  });
  const hint = element(
    "span",
    "hint",
    "An arrow is an address. Point at a cell to follow its strokes.",
  );
  fill(byId("strokes"), readings.length > 0 ? readings : [hint]);
}

/** @param {number | null} index */
function pointAtCell(index) {
  memory.pointed = index;
  drawStrokes();
}

function listenToMemory() {
  const frame = byId("memory-frame");
  frame.addEventListener("pointerleave", (event) => {
    if (event.pointerType === "mouse") pointAtCell(null);
  });
  frame.addEventListener("keydown", (event) => {
    const boxes = [...frame.querySelectorAll(".cell")];
    const place = moved(event, boxes.indexOf(memory.boxes[memory.pointed ?? -1]), boxes.length);
    if (place === undefined) return;
    pointAtCell(memory.boxes.findIndex((box) => box === boxes[place]));
    reveal(frame, boxes[place]);
  });
  new ResizeObserver(() => isDrawn(frame) && drawStrokes()).observe(byId("memory"));
}
