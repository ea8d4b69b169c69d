// Making and finding elements. Strings go in as text nodes, so no name or comment becomes markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/** @param {string} id */
function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * Takes any number of children, where a spread would overflow the stack.
 * @param {Element} parent
 * @param {Node[]} children
 */
function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/**
 * Gives a class to some elements, and takes it from all others.
 * @param {string} name
 * @param {Iterable<Element | null | undefined>} bearers
 */
function markOnly(name, bearers) {
  for (const old of document.querySelectorAll(`.${name}`)) old.classList.remove(name);
  for (const bearer of bearers) bearer?.classList.add(name);
}

/**
 * Scrolls one pane, and never the page, so that a part of it can be seen.
 * @param {Element} pane
 * @param {Element | null | undefined} part
 */
function reveal(pane, part) {
  if (!part) return;
  const [outer, inner] = [pane.getBoundingClientRect(), part.getBoundingClientRect()];
  const margin = Math.min(32, outer.height / 8);
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) {
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
  }
}

/**
 * Where a key that moves through a list leads, or nothing for any other key.
 * @param {KeyboardEvent} event
 * @param {number} index
 * @param {number} length
 */
function moved(event, index, length) {
  /** @type {Record<string, number | undefined>} */
  const goals = {
    ArrowUp: index - 1,
    ArrowDown: index + 1,
    PageUp: index - 10,
    PageDown: index + 10,
    Home: 0,
    End: length - 1,
  };
  const goal = goals[event.key];
  if (goal === undefined || length === 0 || hasModifier(event)) return undefined;
  event.preventDefault();
  return clamp(goal, 0, length - 1);
}

/** @param {KeyboardEvent} event */
function hasModifier(event) {
  return event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}

/** @param {number} number */
function figure(number) {
  return number.toLocaleString("en");
}

/**
 * @param {number} number
 * @param {string} noun
 */
function count(number, noun) {
  return `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;
}
