// The program before and after a pass, side by side. A narrow pane shows the same cells in one column.

/** More runs of rows than this, multiplied, are set side by side without a search. */
const MOST_COMPARISONS = 1_000_000;

/**
 * Pairs two lists, so that what comes from one source line starts level.
 * @template Old, New
 * @param {[Line | undefined, Old][]} old
 * @param {[Line | undefined, New][]} fresh
 * @returns {[Old | undefined, New | undefined][]}
 */
function levelled(old, fresh) {
  const [left, right] = [runsOf(old), runsOf(fresh)];
  const isSearched = left.length * right.length <= MOST_COMPARISONS;
  const matches = isSearched ? mostMatches(left, right) : () => 0;
  /** @type {[Old | undefined, New | undefined][]} */
  const pairs = [];
  for (let i = 0, j = 0; i < left.length || j < right.length;) {
    const hasBoth = i < left.length && j < right.length;
    const isBest = hasBoth && matches(i, j) > Math.max(matches(i + 1, j), matches(i, j + 1));
    const isMatch = hasBoth && (!isSearched || isBest);
    const isLeftFirst = hasBoth ? matches(i + 1, j) >= matches(i, j + 1) : i < left.length;
    const ones = isMatch || isLeftFirst ? left[i++].items : [];
    const others = isMatch || !isLeftFirst ? right[j++].items : [];
    for (let k = 0; k < Math.max(ones.length, others.length); k++) pairs.push([ones[k], others[k]]);
  }
  return pairs;
}

/**
 * @template Item
 * @param {[Line | undefined, Item][]} entries
 */
function runsOf(entries) {
  /** @type {{line: Line | undefined, items: Item[]}[]} */
  const runs = [];
  for (const [line, item] of entries) {
    const last = runs.at(-1);
    if (last && last.line === line) last.items.push(item);
    else runs.push({ line, items: [item] });
  }
  return runs;
}

/**
 * How many items can stand level, from any two runs on: a weighted longest common subsequence.
 * @param {{line: Line | undefined, items: unknown[]}[]} left
 * @param {{line: Line | undefined, items: unknown[]}[]} right
 * @returns {(i: number, j: number) => number}
 */
function mostMatches(left, right) {
  const width = right.length + 1;
  const table = new Uint16Array((left.length + 1) * width);
  for (let i = left.length - 1; i >= 0; i--) {
    for (let j = right.length - 1; j >= 0; j--) {
      const at = i * width + j;
      const level = Math.min(left[i].items.length, right[j].items.length);
      const paired = left[i].line === right[j].line ? table[at + width + 1] + level : 0;
      table[at] = Math.max(paired, table[at + 1], table[at + width]);
    }
  }
  return (i, j) => table[i * width + j];
}

/**
 * Marks the middle in which a text departs from its counterpart, if they have much in common.
 * @param {string} text
 * @param {string | undefined} counterpart
 */
function codeAgainst(text, counterpart) {
  const [own, other] = [tokensOf(text), tokensOf(counterpart ?? "")];
  const shorter = Math.min(own.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && own[head][1] === other[head][1]) head++;
  while (head + tail < shorter && own.at(-1 - tail)?.[1] === other.at(-1 - tail)?.[1]) tail++;
  const end = own.length - tail;
  if (2 * (head + tail) < shorter || head + tail < 3 || head === end) return code(text);
  const middle = element("mark", "", coloured(own.slice(head, end)));
  return element("code", "", coloured(own.slice(0, head)), middle, coloured(own.slice(end)));
}

/**
 * @param {HTMLElement | undefined} row
 * @param {...string} classes
 */
function side(row, ...classes) {
  const cell = row ?? element("div", "blank");
  cell.classList.add(...classes);
  return cell;
}

/**
 * @param {string[]} texts
 * @param {Row} row
 */
function plainRow(texts, [text, ...lines]) {
  return codeRow("", lines, code(texts[text]));
}

/**
 * @param {Row[]} rows
 * @returns {[Line | undefined, Row][]}
 */
function byFirstLine(rows) {
  return rows.map((row) => [row[1], row]);
}

/**
 * @param {string[]} texts
 * @param {Version} before
 * @param {Version} after
 */
function differenceCells(texts, before, after) {
  /** @type {HTMLElement[]} */
  const cells = [];
  let done = 0;
  /** @param {number} end */
  const keepTo = (end) => {
    for (const row of after.rows.slice(done, end)) {
      cells.push(side(plainRow(texts, row), "old", "same"), side(plainRow(texts, row), "new"));
    }
  };
  /** @type {(sign: string, row?: Row, other?: Row) => HTMLElement | undefined} */
  const changed = (sign, row, other) =>
    row && codeRow(sign, row.slice(1), codeAgainst(texts[row[0]], other && texts[other[0]]));
  for (const [oldStart, oldEnd, newStart, newEnd] of before === after ? [] : after.changes) {
    keepTo(newStart);
    const [old, fresh] = [before.rows.slice(oldStart, oldEnd), after.rows.slice(newStart, newEnd)];
    for (const [one, other] of levelled(byFirstLine(old), byFirstLine(fresh))) {
      cells.push(side(changed("−", one, other), "old", "removed"));
      cells.push(side(changed("+", other, one), "new", "added"));
    }
    done = newEnd;
  }
  keepTo(after.rows.length);
  return [...cells, ...omission(after.omitted)];
}

/**
 * The last version beside the machine's words.
 * @param {string[]} texts
 * @param {Version} version
 * @param {Region[]} regions
 */
function codingCells(texts, version, regions) {
  return regions.flatMap(({ holds, words }, index) => {
    const rows = byFirstLine(index === 0 ? version.rows : []);
    const pairs = levelled(
      rows,
      words.map((word) => [word[3] ?? undefined, word]),
    );
    const cells = pairs.flatMap(([row, word]) => [
      side(row && plainRow(texts, row), "old", "same"),
      side(word && wordRow(word), "new"),
    ]);
    return index === 0 ? cells : [element("h3", "divider", holds ?? "other words"), ...cells];
  });
}
