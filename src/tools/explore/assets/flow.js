// The flow graph of a version, which comes drawn.

/** A graph shrinks to fit its pane, but to no less than this share of its size. */
const LEAST_SCALE = 0.65;

/**
 * @param {Version} version
 * @param {Stop} stop
 */
function drawFlow({ graph }, { machine }) {
  const pane = byId("flow");
  if (graph === null) {
    const advice = "This graph is too large for the page. `adres graph` draws it.";
    return fill(pane, [element("p", "empty", ...withQuotedCode(advice))]);
  }
  const drawing = new DOMParser().parseFromString(graph, "image/svg+xml").documentElement;
  const note = "This is the program that the machine's code is made from.";
  fill(pane, machine ? [element("p", "note", note), drawing] : [drawing]);
  const width = parseFloat(drawing.getAttribute("width") ?? "");
  drawing.style.minWidth = `${LEAST_SCALE * width}px`;
  pane.scrollTo((pane.scrollWidth - pane.clientWidth) / 2, 0);
}

/** Lays a band under each lit formula, since text in SVG has no background. */
function lightFlow() {
  const pane = byId("flow");
  for (const band of pane.querySelectorAll(".band")) band.remove();
  for (const text of pane.hidden ? [] : pane.querySelectorAll("text")) {
    if (!text.classList.contains("lit")) continue;
    const { x, y, width, height } = text.getBBox();
    text.before(shape("rect", { class: "band", x: x - 4, y, width: width + 8, height, rx: 3 }));
  }
}
