// Errors, warnings and remarks.

/** @param {string} text */
function withQuotedCode(text) {
  return text.split("`").map((part, index) => (index % 2 === 1 ? code(part) : part));
}

/**
 * @param {Message} message
 * @param {boolean} [isInPlace] Whether it stands under its line, and so need not name it.
 */
function messageBox(message, isInPlace = false) {
  const { severity, at, line, related, notes, help } = message;
  const place = isInPlace || line === null ? "" : `line ${line}`;
  const lead = severity === "remark" ? place : `${severity}${place && ` in ${place}`}:`;
  const details = [
    ...related.map((other) => (other.line === null ? "" : `line ${other.line}: `) + other.message),
    ...notes,
    ...(help === null ? [] : [`help: ${help}`]),
  ];
  const box = element(
    "div",
    `message ${severity}`,
    element("p", "", element("b", "", lead), " ", ...withQuotedCode(message.message)),
    ...details.map((detail) => element("p", "detail", ...withQuotedCode(detail))),
  );
  if (!isInPlace && at !== null) box.dataset.line = String(at);
  return box;
}

/** @param {Message[]} diagnostics */
function showErrors(diagnostics) {
  const errors = diagnostics.filter((each) => each.severity === "error");
  fill(byId("errors"), [
    element("h2", "", `The program has ${count(errors.length, "error")}`),
    element("p", "lead", "No pass can run until it is right."),
    ...errors.map((error) => messageBox(error)),
  ]);
}
