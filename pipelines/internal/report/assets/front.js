// The front of one query, with its hull, its triangles and the time-adaptive front.

const KINDS = {
  given: ["Given", "The one that was asked about"],
  extreme: ["Extreme", "A corner of the hull: the best path for some weighting of the two criteria"],
  supported: ["Supported", "On the hull, between two corners"],
  unsupported: ["Unsupported", "Above the hull: efficient, though no weighted sum finds it"],
};

function frontCard(front, choose) {
  const { run, paths, adaptive, formats } = front;
  const paired = paths[0].values.length > 1;
  const place = path => paired ? path.values : [path.index + 1, path.values[0]];
  const everything = [...paths.map(place), ...adaptive];
  const across = paired
    ? { title: titled(run.criteria[0]), range: padded(everything.map(([x]) => x)) }
    : { title: run.task === "ranking" ? "Rank" : "Path", range: [0.4, paths.length + 0.6], whole: true };
  const up = { title: titled(run.criteria.at(-1)), range: padded(everything.map(([, y]) => y), 0.08) };
  // The paths that beat a given one are only a part of the front, which does not show its hull.
  const corners = run.task === "front" ? paths.filter(path => path.kind === "extreme").map(place) : [];
  const describe = path => [path.name, ...path.values.map((value, c) => `${run.criteria[c].name}: ${withUnit(formats[c](value), run.criteria[c].unit)}`)];
  const ring = svg("g");
  let chosen = paths[0], area;

  function draw(width, height) {
    area = frame(width, height, across, up);
    const at = ([x, y]) => [area.x(x), area.y(y)];
    const hull = corners.map(at), radius = clamp(width / paths.length / 2.2, 2.5, 4.5);
    const triangles = hull.slice(1).map((right, i) => [hull[i], [right[0], hull[i][1]], right]);
    const layers = ["plain", "unsupported", "supported", "extreme", "given"].flatMap(kind => paths.filter(path => path.kind === kind));
    circle();
    return {
      shapes: [
        area.shapes,
        paths.length > 1 && width > up.title.length * LETTER + 300 && label("Click a point, then use ← and →", area.right, 13, "end", "hint"),
        triangles.map(triangle => [polyline("triangle", triangle), polyline("triangle-edge", triangle)]),
        hull.length > 1 && polyline("hull", hull),
        adaptive.length > 1 && polyline("adaptive", adaptive.map(at)),
        adaptive.length === 1 && svg("circle", { class: "adaptive", cx: at(adaptive[0])[0], cy: at(adaptive[0])[1], r: 13 }),
        layers.map(path => mark(path.kind, ...at(place(path)), path.kind === "extreme" ? Math.max(radius, 3.5) : radius)),
        ring,
      ],
      spots: paths.map(path => ({ x: at(place(path))[0], y: at(place(path))[1], text: describe(path).join("\n"), choose: () => choose(path) })),
    };
  }

  function circle() {
    const x = area.x(place(chosen)[0]), y = area.y(place(chosen)[1]);
    put(ring, rule("guide", area.left, y, x - 9, y), rule("guide", x, y + 9, x, area.bottom), svg("circle", { class: "ring", cx: x, cy: y, r: 9 }));
  }

  const { element } = chart({
    role: "slider", tabindex: 0, "aria-label": "Chosen path", "aria-valuemin": 1, "aria-valuemax": paths.length,
    onkeydown: event => {
      const next = paths[steppedTo(event, chosen.index, paths.length)];
      if (next) choose(next);
    },
  }, draw);

  const key = legend([
    ...Object.entries(KINDS).map(([kind, words]) => paths.some(path => path.kind === kind) && [mark(kind, 0, 0, 4), ...words]),
    corners.length > 1 && [rule("hull", -7, 0, 7, 0), "Hull", "The lower convex hull of the front"],
    corners.length > 1 && [[["triangle", "triangle-edge"].map(name => polyline(name, [[-7, -5], [6, -5], [6, 6]])), rule("hull", -7, -5, 6, 6)], "Triangles", "Where efficient points can lie between two corners"],
    adaptive.length > 0 && [rule("adaptive", -8, 0, 8, 0), "Time-adaptive", "What a traveller can reach by choosing each link on the way"],
  ]);
  return {
    element: card("front", { front: "Trade-off", ranking: "Ranking" }[run.task] ?? "Values", key, element, adaptiveNote(run)),
    show(path) {
      chosen = path;
      element.setAttribute("aria-valuenow", path.index + 1);
      element.setAttribute("aria-valuetext", describe(path).join(". "));
      if (area) circle();
    },
  };
}

function adaptiveNote({ adaptive }) {
  if (!adaptive) return null;
  let text = `A fixed route comes within ${adaptive.epsilon} of each corner of the time-adaptive front.`;
  if (adaptive.epsilon === "0%") text = "A fixed route matches each corner of the time-adaptive front.";
  if (!adaptive.epsilon) text = "No percentage bounds the distance to the time-adaptive front.";
  return note(text, adaptive.unproven && html("strong", { class: "warn" }, ` That front is not proven: ${adaptive.unproven}`));
}
