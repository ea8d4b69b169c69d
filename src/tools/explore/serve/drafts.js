// Edits outlive a reload and the choice of another program, for as long as the tab is open.

/** @typedef {{ name: string, text: string }} Original */

/**
 * A draft is filed under its whole original, so a file that has changed on disk opens afresh.
 * @type {Map<string, string>}
 */
const drafts = new Map();

/** @param {Original} original */
function draftOf(original) {
  return drafts.get(original.text) ?? original.text;
}

/**
 * @param {Original} original
 * @param {string} text
 */
function keepDraft(original, text) {
  drafts.set(original.text, text);
  try {
    sessionStorage.setItem("drafts", JSON.stringify([...drafts]));
  } catch {
    // With storage full or forbidden, the drafts last until a reload.
  }
}

function restoreDrafts() {
  try {
    const kept = JSON.parse(sessionStorage.getItem("drafts") ?? "[]");
    for (const [original, text] of kept) drafts.set(original, text);
  } catch {
    // Then none were kept.
  }
}

/**
 * The server writes no file, so the browser does.
 * @param {string} name
 * @param {string} text
 */
function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
