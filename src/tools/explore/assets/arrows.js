// Arrows between the boxes of the picture of memory.

/** The length of an arrow's head, in pixels. */
const HEAD = 7;

/**
 * An arrow leaves the right of one box and enters the left of another, so that two in a row differ.
 * @param {HTMLElement} from
 * @param {HTMLElement} to
 * @param {string} classes
 */
function arrow(from, to, classes) {
  const rise = Math.sign(to.offsetTop - from.offsetTop);
  /** @type {(box: HTMLElement, isBelow: boolean) => number} */
  const edge = (box, isBelow) => box.offsetTop + (isBelow ? box.offsetHeight : 0);
  const [leaves, enters] = [rise >= 0 ? 1 : -1, rise > 0 ? -1 : 1];
  const [x1, y1] = [from.offsetLeft + from.offsetWidth * 0.65, edge(from, leaves > 0)];
  const [x2, tip] = [to.offsetLeft + to.offsetWidth * 0.35, edge(to, enters > 0)];
  const y2 = tip + enters * HEAD;
  const bend =
    rise === 0 ? 10 + Math.min(34, Math.abs(x2 - x1) / 9) : clamp(Math.abs(y2 - y1), 24, 60);
  const curve = `M${x1} ${y1}C${x1} ${y1 + leaves * bend} ${x2} ${y2 + enters * bend} ${x2} ${y2}`;
  const group = shape("g", { class: `arrow ${classes}` });
  group.append(
    shape("path", { d: curve }),
    shape("circle", { cx: x1, cy: y1, r: 3.2 }),
    shape("polygon", { points: `${x2},${tip} ${x2 - 4},${y2} ${x2 + 4},${y2}` }),
  );
  return group;
}
