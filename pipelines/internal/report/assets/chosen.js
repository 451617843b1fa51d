// The chosen path: its values, and what it gains and loses against its neighbours.

// neighbours are next in the ranking or along the front. A path that beats a given one is compared with that.
function neighbours({ run, paths }, path) {
  if (run.task !== "evaluation") return [paths[path.index - 1], paths[path.index + 1]].filter(Boolean);
  return path.index > 0 ? [paths[0]] : [...new Set([paths[1], paths.at(-1)])].filter(other => other?.index > 0);
}

function chosenCard(front, choose) {
  const { run, paths, formats } = front;
  let chosen;
  const move = by => () => choose(paths[clamp(chosen.index + by, 0, paths.length - 1)]);
  const movers = [button("‹", move(-1), "Previous path"), button("›", move(1), "Next path")];
  const title = html("span"), figures = html("div"), trades = html("div", { class: paths.length > 2 && "trades" });
  const routeTitle = html("summary"), route = html("div", { class: "route-text" });
  const details = html("details", {}, routeTitle, route);

  function trade(other) {
    const changes = chosen.values.map((value, c) => ({ ...run.criteria[c], by: value - other.values[c], base: Math.abs(other.values[c]) }));
    const differing = changes.filter(({ by, base }) => Math.abs(by) > 1e-9 * Math.max(1, base)).sort((a, b) => Math.sign(a.by) - Math.sign(b.by));
    const phrases = differing.map(({ name, unit, by, base }, i) => [
      i > 0 && (by * differing[0].by < 0 ? ", but " : " and "),
      html("b", { class: by < 0 ? "good" : "bad" }, `${by < 0 ? "saves" : "adds"} ${withUnit(rounded(Math.abs(by)), unit)}`),
      base > 0 && ` (${percent(Math.abs(by) / base)})`,
      ` ${by < 0 ? "in" : "to"} ${inSentence(name)}`,
    ]);
    return html("p", { class: "trade" },
      html("span", { class: "muted" }, `Against ${other.kind === "given" ? "the " : ""}${other.name.toLowerCase()}`), ", it ", phrases.length > 0 ? phrases : "has the same value", ".");
  }

  function show(path) {
    chosen = path;
    const kind = path.kind !== "given" && KINDS[path.kind];
    put(title, path.name, html("span", { class: "small" }, path.kind !== "given" && ` of ${fixed(paths.length, 0)}`, kind && [" · ", swatch(mark(path.kind, 0, 0, 4)), kind[0]]));
    put(figures, terms("figures", path.values.map((value, c) => [run.criteria[c].name, [formats[c](value), " ", html("span", {}, run.criteria[c].unit)]])));
    put(trades, neighbours(front, path).map(trade));
    if (paths.length === 1 && run.task === "front" && run.status === "complete") put(trades, note("This path is the best in both criteria, so there is nothing to trade."));
    details.hidden = path.links.length === 0;
    put(routeTitle, `Route: ${counted(path.links.length, "link")}`);
    put(route, terms("facts", [["Nodes", path.nodes.join(" → ")], ["Links", path.links.join(", ")]]));
    movers[0].setAttribute("aria-disabled", path.index === 0);
    movers[1].setAttribute("aria-disabled", path.index === paths.length - 1);
  }

  details.open = !front.atlas?.lines.some(Boolean);
  return { element: card("chosen", title, paths.length > 1 && html("div", { class: "buttons" }, movers), figures, trades, details), show };
}
