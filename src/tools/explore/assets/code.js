// Rows of program text and of machine words, with the book's signs set off.

/** Each kind of token, as its class and its pattern. The first that matches wins. */
const TOKENS = Object.entries({
  keyword: /(?:Ц|P|Р|З|L|R)(?=\s*\{)|(?:Пч|П|Я|Pg|Ret|Rel|print)(?![\p{L}\p{N}_])|[!⇓↓]/u,
  header: /^(?:array|result|style(?: assumes that)?|part|use)(?= )/u,
  label: /(?<=^\s*|(?:\.\.\.|…)\s*)[\p{L}\d][\p{L}\d_∘ ]*(?:\.\.\.|…)/u,
  name: /\p{L}[\p{L}\d_₀-₉]*/u,
  number: /\d+(?:\.\d+)?(?:e[-+]?\d+)?/u,
  stroke: /['′]+|(?<![\p{L}\d)])[⁻⁰¹²³⁴-⁹]+/u,
  send: /<=>|=>|->|[⇒⇔→]/u,
  sign: /[⊕⊖⊗∅√∘∧∨]/u,
});

const TOKEN = new RegExp(TOKENS.map(([, pattern]) => `(${pattern.source})`).join("|"), "gu");

/** @typedef {[kind: string, text: string]} Token */

/**
 * @param {string} text Address text without comments.
 * @returns {Token[]}
 */
function tokensOf(text) {
  /** @type {Token[]} */
  const tokens = [];
  let end = 0;
  /** @param {number} start */
  const skipTo = (start) => {
    for (const letter of text.slice(end, start)) tokens.push(["", letter]);
  };
  for (const match of text.matchAll(TOKEN)) {
    skipTo(match.index);
    const kind = TOKENS[match.slice(1).findIndex((group) => group !== undefined)][0];
    tokens.push([kind === "name" ? "" : kind, match[0]]);
    end = match.index + match[0].length;
  }
  skipTo(text.length);
  return tokens;
}

/** @param {Token[]} tokens */
function coloured(tokens) {
  const fragment = document.createDocumentFragment();
  for (const [kind, text] of tokens)
    fragment.append(kind ? element("span", `t-${kind}`, text) : text);
  fragment.normalize();
  return fragment;
}

/** @param {string} text */
function code(text) {
  return element("code", "", coloured(tokensOf(text)));
}

/**
 * A row that lights up with any of its source lines.
 * @param {string} gutter
 * @param {Line[]} lines
 * @param {...Node} content
 */
function codeRow(gutter, lines, ...content) {
  const row = element("div", "row", element("span", "gutter", gutter), ...content);
  if (lines.length > 0) row.dataset.line = lines.join(" ");
  return row;
}

/** @param {Word} word */
function wordRow([address, bits, mnemonic, line, stop]) {
  const isData = mnemonic.startsWith("word ");
  const text = element("code", "", element("span", "bits", bits), isData ? "" : ` ${mnemonic}`);
  const row = codeRow(address, line === null ? [] : [line], text);
  if (stop !== null) {
    // The bare message would read as a fault of the program.
    row.title = `on error: ${stop}`;
    row.append(element("span", "t-comment stop", row.title));
  }
  row.classList.add("word", isData ? "data" : "instruction");
  return row;
}

/** @param {number} omitted */
function omission(omitted) {
  return omitted > 0
    ? [element("p", "note", `… and ${count(omitted, "more line")}, not shown`)]
    : [];
}
