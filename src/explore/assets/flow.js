// The flow graph of a version, which comes drawn.

/** A graph shrinks to fit its pane, but to no less than this share of its size. */
const LEAST_SCALE = 0.75;

/** @param {Version} version */
function drawFlow({ graph }) {
  const pane = byId("flow");
  if (graph === null) {
    const advice = "This graph is too large for the page. `adres graph` draws it.";
    return fill(pane, [element("p", "empty", ...withQuotedCode(advice))]);
  }
  const drawing = new DOMParser().parseFromString(graph, "image/svg+xml").documentElement;
  fill(pane, [drawing]);
  const width = parseFloat(drawing.getAttribute("width") ?? "");
  drawing.style.minWidth = `${LEAST_SCALE * width}px`;
  pane.scrollTo((pane.scrollWidth - pane.clientWidth) / 2, 0);
}
