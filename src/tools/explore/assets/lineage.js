// One source line at every stage that changes it, down to the words of each machine.

/**
 * The line that has given most rows, as something to show before one is chosen.
 * @param {Version[]} versions
 */
function busiestLine(versions) {
  /** @type {Map<Line, number>} */
  const rows = new Map();
  for (const [, line] of versions[versions.length - 1].rows) {
    if (line !== undefined) rows.set(line, (rows.get(line) ?? 0) + 1);
  }
  return [...rows].sort((one, other) => other[1] - one[1])[0]?.[0] ?? null;
}

/**
 * @param {string} title
 * @param {HTMLElement[]} rows
 */
function card(title, rows) {
  // All is of one line here, so lighting it would tell nothing.
  for (const row of rows) delete row.dataset.line;
  const body = rows.length > 0 ? rows : [element("p", "note", "nothing is left of it")];
  return element("li", "card", element("h3", "", title), element("div", "rows", ...body));
}

/**
 * @param {Translation} translation
 * @param {Line} line
 */
function stageCards({ stages, versions, texts }, line) {
  /** @type {number[]} */
  let before = [];
  return stages.flatMap(({ name, version }, index) => {
    const own = versions[version].rows.filter((row) => row.includes(line, 1)).map(([text]) => text);
    if (own.join() === before.join()) return [];
    const rows = own.map((text) => {
      const isNew = index > 0 && !before.includes(text);
      return side(codeRow(isNew ? "+" : "", [], code(texts[text])), isNew ? "added" : "same");
    });
    before = own;
    return [card(name, rows)];
  });
}

/**
 * @param {Machine[]} machines
 * @param {Line} line
 */
function machineCards(machines, line) {
  return machines.flatMap(({ title, code }) => {
    const words =
      code?.regions.flatMap((region) => region.words.filter((w) => w[3] === line)) ?? [];
    return words.length > 0
      ? [card(`${title}, ${count(words.length, "word")}`, words.map(wordRow))]
      : [];
  });
}

/**
 * @param {SourceFile[]} files
 * @param {Translation} translation
 */
function drawLineage(files, translation) {
  const line = litLine() ?? busiestLine(translation.versions) ?? 1;
  const file = files.findLast((each) => each.first <= line) ?? files[0];
  const title = `Line ${line - file.first + 1}${file === files[0] ? "" : ` of ${file.name}`}`;
  const stages = stageCards(translation, line);
  const lead =
    stages.length > 0
      ? "What each pass makes of it. Choose any line of the source to follow that one."
      : "It holds no formula. Choose another line of the source.";
  fill(byId("lineage"), [
    element("h2", "", title),
    element("p", "lead", lead),
    element("ol", "cards stages", ...stages),
    element("ul", "cards machines", ...machineCards(translation.machines, line)),
  ]);
}
