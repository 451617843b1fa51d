// The map of one query: what part of it is in view, and which route a click means.

function mapCard(front, choose) {
  const scene = front.atlas && front.paths[0].links.length > 0 ? mapScene(front) : null;
  if (!scene?.roads.length) return null;
  const { paths } = front, whole = boundsOf(scene.roads), routed = scene.used.length > 0 ? boundsOf(scene.used) : whole;
  const canvas = html("canvas"), gaps = html("p", { class: "small warn" }), hint = html("span", { class: "hint" }, "Select to pan and zoom");
  const element = html("div", { class: "map", tabindex: 0, role: "application", "aria-label": "Map. Arrow keys pan, and plus and minus zoom." },
    canvas);
  const view = { x: 0, y: 0, scale: 1, width: 0, height: 0 };
  let chosen = paths[0], pending = false;
  let fitted = scene.grid ? whole : routed; // until the reader moves the map, it follows its frame

  const scaleFor = ([[left, right], [top, bottom]]) =>
    Math.min(Math.max(view.width - 60, 1) / Math.max(right - left, 100), Math.max(view.height - 56, 1) / Math.max(bottom - top, 100));

  function paint() {
    pending = false;
    Object.assign(view, { width: element.clientWidth, height: element.clientHeight });
    if (view.width === 0) return;
    if (fitted) Object.assign(view, { x: (fitted[0][0] + fitted[0][1]) / 2, y: (fitted[1][0] + fitted[1][1]) / 2, scale: scaleFor(fitted) });
    paintMap(canvas, scene, view, chosen);
  }

  // refresh paints at most once a frame, fitted to some bounds or else where the reader has put the map.
  function refresh(bounds) {
    fitted = bounds;
    if (!pending) requestAnimationFrame(paint);
    pending = true;
  }

  function pan(dx, dy) {
    view.x = clamp(view.x - dx / view.scale, ...whole[0]);
    view.y = clamp(view.y - dy / view.scale, ...whole[1]);
    refresh(null);
  }

  function zoom(factor, x = view.width / 2, y = view.height / 2) {
    const before = view.scale;
    view.scale = clamp(before * factor, scaleFor(whole) / 2, Math.max(4, before));
    pan((1 - view.scale / before) * (x - view.width / 2), (1 - view.scale / before) * (y - view.height / 2));
  }

  // A click on a link chooses the path that takes it and is nearest, along the front, to the chosen one.
  function tap(x, y) {
    const at = [view.x + (x - view.width / 2) / view.scale, view.y + (y - view.height / 2) / view.scale];
    let hit, least = 10 / view.scale;
    for (const line of scene.used) {
      const distance = distanceToLine(at, line);
      if (distance < least) [hit, least] = [line, distance];
    }
    const taking = paths.filter(path => scene.routes[path.index].includes(hit));
    if (hit && !taking.includes(chosen)) choose(taking.reduce((a, b) => Math.abs(b.index - chosen.index) < Math.abs(a.index - chosen.index) ? b : a));
  }

  function show(path) {
    chosen = path;
    const unplaced = path.links.length - scene.routes[path.index].length;
    put(gaps, `Not drawn, for lack of coordinates: ${counted(unplaced, "link")} of this route.`).hidden = unplaced === 0;
    refresh(fitted);
  }

  listenForGestures(element, { pan, zoom, tap });
  new ResizeObserver(paint).observe(element);
  const repaints = new AbortController();
  addEventListener("theme", paint, { signal: repaints.signal });
  addEventListener("leave", () => repaints.abort(), { once: true });

  const tools = html("div", { class: "buttons" },
    button("+", () => zoom(1.5), "Zoom in"), button("−", () => zoom(1 / 1.5), "Zoom out"),
    button("Routes", () => refresh(routed), "Fit the routes"), button("Network", () => refresh(whole), "Fit the whole network"));
  const [wide, high] = fitted.map(([low, top]) => top - low);
  return { element: card(high > 1.25 * wide ? "routes tall" : "routes", "Routes", tools, element, hint, gaps), show };
}

function distanceToLine([x, y], line) {
  let least = Infinity;
  for (let i = 2; i < line.length; i += 2) {
    const [x1, y1, x2, y2] = line.slice(i - 2, i + 2), dx = x2 - x1, dy = y2 - y1;
    const along = clamp(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(x1 + along * dx - x, y1 + along * dy - y));
  }
  return least;
}
