// The source texts, with each message under its line.

/**
 * The tokens of each line. A comment in brackets may nest, and go on over several lines.
 * @param {string[]} lines
 */
function tokensOfLines(lines) {
  let depth = 0;
  return lines.map((line) => {
    /** @type {Token[]} */
    const tokens = [];
    let isRestComment = false;
    for (const part of line.split(/(\[|\]|\/\/)/)) {
      isRestComment ||= depth === 0 && part === "//";
      if (!isRestComment && part === "[") depth += 1;
      if (isRestComment || depth > 0) tokens.push(["comment", part]);
      else tokens.push(...tokensOf(part));
      if (!isRestComment && part === "]" && depth > 0) depth -= 1;
    }
    return tokens;
  });
}

/**
 * Underlines what a message points at.
 * @param {Token[]} tokens
 * @param {Message} message
 */
function underlined(tokens, { severity, line, column, end_line, end_column }) {
  /** @type {Token[]} */
  const letters = tokens.flatMap(([kind, text]) =>
    [...text].map((letter) => /** @type {Token} */ ([kind, letter])),
  );
  const start = (column ?? 1) - 1;
  const end = end_line === line ? Math.max(start + 1, (end_column ?? 1) - 1) : letters.length;
  const blamed = start < letters.length ? coloured(letters.slice(start, end)) : " ";
  return [
    coloured(letters.slice(0, start)),
    element("span", `blamed ${severity}`, blamed),
    coloured(letters.slice(end)),
  ];
}

/**
 * @param {SourceFile} file
 * @param {Message[]} messages
 */
function sourceRows(file, messages) {
  const isAddressText = /^[^.]*$|\.adr$/i.test(file.name);
  const lines = isAddressText
    ? tokensOfLines(file.lines)
    : file.lines.map((line) => /** @type {Token[]} */ ([["", line]]));
  // A message about the end of the text lies past its last line.
  const next = file.first + lines.length;
  if (file.omitted === 0 && messages.some((each) => each.at === next)) lines.push([]);
  const rows = lines.flatMap((tokens, index) => {
    const own = messages.filter((each) => each.at === file.first + index);
    const text = own.length > 0 ? underlined(tokens, own[0]) : [coloured(tokens)];
    const row = codeRow(String(index + 1), [file.first + index], element("code", "", ...text));
    return [row, ...own.map((each) => messageBox(each, true))];
  });
  return [...rows, ...omission(file.omitted)];
}

/** @param {Data} data */
function showSource({ files, diagnostics, translation }) {
  const ending = translation?.run.message;
  const messages = ending ? [...diagnostics, ending] : diagnostics;
  const placeless = messages.filter((each) => translation && each.at === null);
  const parts = files.flatMap((file, index) => [
    ...(index > 0 ? [element("h3", "divider", file.name)] : []),
    ...sourceRows(file, messages),
  ]);
  fill(byId("source"), [...placeless.map((each) => messageBox(each)), ...parts]);
  reveal(byId("source"), byId("source").querySelector(".blamed.error"));
}
