// A small chart with a bar for each stage.

/**
 * @param {string} noun
 * @param {{name: string, value: number | null, isChange: boolean}[]} bars
 * @param {number} current
 * @param {(index: number) => void} choose
 */
function chart(noun, bars, current, choose) {
  const most = Math.max(1, ...bars.map((bar) => bar.value ?? 0));
  const columns = bars.map(({ name, value, isChange }, index) => {
    const bar = element("i", "");
    bar.style.height = `${(100 * (value ?? 0)) / most}%`;
    const column = element("span", index === current ? "current" : isChange ? "change" : "", bar);
    column.title = value === null ? name : `${name}: ${count(value, noun)}`;
    column.addEventListener("click", () => choose(index));
    return column;
  });
  const [now, before] = [bars[current].value, bars[current - 1]?.value ?? null];
  const caption =
    now === null
      ? [`${noun}s: run cut`]
      : [element("b", "", figure(now)), ` ${noun}${now === 1 ? "" : "s"} `, change(before, now)];
  // The list of passes and the caption say the same in words.
  const plot = element("div", "plot", ...columns);
  plot.ariaHidden = "true";
  return element("figure", "chart", element("figcaption", "", ...caption), plot);
}

/**
 * @param {number | null} before
 * @param {number} now
 */
function change(before, now) {
  const growth = now - (before ?? now);
  const text = growth === 0 ? "" : `${growth > 0 ? "+" : "−"}${figure(Math.abs(growth))}`;
  return element("span", growth < 0 ? "delta less" : "delta", text);
}
