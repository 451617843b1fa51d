// Paints a network and its routes on a canvas. A line is a flat list of x and y in the map's units.

// mapScene finds the lines of a front's network and of its paths.
function mapScene({ atlas, paths }) {
  const lines = atlas.lines.map(line => line?.length === 2 ? [...atlas.places[line[0]], ...atlas.places[line[1]]] : line);
  const lineOf = new Map(atlas.links.map((id, l) => [id, lines[l]]));
  const routes = paths.map(path => path.links.map(id => lineOf.get(id)).filter(Boolean));
  // The two directions of a straight road are one line.
  const roads = groupBy(lines.filter(Boolean), line => line.length > 4 ? line : [line.slice(0, 2), line.slice(2)].sort()).map(([line]) => line);
  const nodes = atlas.nodes.map((id, u) => ({ id, at: atlas.places[u] })).filter(node => node.at);
  const end = (id, line, at) => ({ id, at: nodes.find(node => node.id === id)?.at ?? line?.slice(...at) });
  const { links, nodes: visited } = paths[0];
  return {
    grid: atlas.grid, metres: atlas.metres, roads, routes, nodes,
    used: [...new Set(routes.flat())],
    origin: end(visited[0], lineOf.get(links[0]), [0, 2]),
    destination: end(visited.at(-1), lineOf.get(links.at(-1)), [-2]),
  };
}

function boundsOf(lines) {
  const all = lines.flat();
  return [0, 1].map(axis => extent(all.filter((_, i) => i % 2 === axis)));
}

// paintMap shows the scene in a view {x, y, scale, width, height}, where x and y are at the centre.
function paintMap(canvas, scene, view, chosen) {
  const { width, height, scale } = view, density = devicePixelRatio;
  const [across, down] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const style = getComputedStyle(canvas), colour = name => style.getPropertyValue(`--${name}`);
  const x = value => (value - view.x) * scale + width / 2, y = value => (value - view.y) * scale + height / 2;
  const pen = canvas.getContext("2d");
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.lineJoin = "round";
  pen.textBaseline = "middle";

  // Skipping what is out of view, and stroking a few hundred pieces at a time, keeps a city smooth.
  function stroke(lines, name, thickness) {
    Object.assign(pen, { strokeStyle: colour(name), lineWidth: thickness, lineCap: thickness > 2 ? "round" : "butt" });
    let pieces = 0;
    pen.beginPath();
    for (const line of lines) {
      for (let i = 2; i < line.length; i += 2) {
        const x1 = x(line[i - 2]), y1 = y(line[i - 1]), x2 = x(line[i]), y2 = y(line[i + 1]);
        if (Math.max(x1, x2) < -9 || Math.min(x1, x2) > width + 9 || Math.max(y1, y2) < -9 || Math.min(y1, y2) > height + 9) continue;
        pen.moveTo(x1, y1);
        pen.lineTo(x2, y2);
        if (++pieces % 200 > 0) continue;
        pen.stroke();
        pen.beginPath();
      }
    }
    pen.stroke();
  }

  function disc([atX, atY], radius, name) {
    pen.fillStyle = colour(name);
    pen.beginPath();
    pen.arc(x(atX), y(atY), radius, 0, 2 * Math.PI);
    pen.fill();
  }

  function write(text, left, middle, name, font) {
    Object.assign(pen, { font: `${font} ${style.fontFamily}`, fillStyle: colour(name), strokeStyle: colour("land"), lineWidth: 3 });
    pen.strokeText(text, left, middle);
    pen.fillText(text, left, middle);
  }

  const inView = ({ at }) => at && x(at[0]) >= 0 && x(at[0]) <= width && y(at[1]) >= 0 && y(at[1]) <= height;
  const nodes = scene.nodes.filter(inView), room = Math.sqrt(width * height / nodes.length);
  stroke(scene.roads, "road", scene.roads.length > 1000 && room < 25 ? 1 / density : 1.25);
  if (room > (scene.grid ? 14 : 30)) for (const { at } of nodes) disc(at, 2.5, "road");
  stroke(scene.used, "route", 3);
  stroke(scene.routes[chosen.index], "land", 7);
  stroke(scene.routes[chosen.index], "chosen", 4);

  // Names go wherever they hide no earlier one: the ends first, then the chosen route's nodes, then the rest.
  const taken = [];
  function name(text, at, tone, font, force) {
    pen.font = `${font} ${style.fontFamily}`;
    const wide = pen.measureText(text).width, offset = force ? 11 : 5;
    const fitsLeft = x(at[0]) - offset - wide >= 0, fitsRight = x(at[0]) + offset + wide <= width;
    const onLeft = fitsLeft && (!fitsRight || (force && at[0] < view.x)); // the ends' names point away from the routes
    const left = clamp(onLeft ? x(at[0]) - offset - wide : x(at[0]) + offset, 2, width - wide - 2);
    const middle = clamp(y(at[1]) + (force && at[1] > view.y ? 13 : force ? -13 : -9), 8, height - 8);
    if (!force && taken.some(box => left < box.right + 6 && box.left < left + wide + 6 && Math.abs(box.middle - middle) < 15)) return;
    taken.push({ left, right: left + wide, middle });
    if (force) taken.push({ left: x(at[0]) - 4, right: x(at[0]) + 4, middle: y(at[1]) });
    write(text, left, middle, tone, font);
  }
  for (const [node, word, core] of [[scene.origin, "From", "land"], [scene.destination, "To", "ink"]]) {
    if (!inView(node)) continue;
    disc(node.at, 8.5, "land");
    disc(node.at, 7, "ink");
    disc(node.at, 4, core);
    name(`${word} ${cut(node.id, 170)}`, node.at, "ink", "600 12px", true);
  }
  if (room > 50) {
    const onRoute = new Set(chosen.nodes), others = nodes.filter(({ id }) => id !== scene.origin.id && id !== scene.destination.id);
    for (const { id, at } of others.sort((a, b) => onRoute.has(b.id) - onRoute.has(a.id))) {
      if (onRoute.has(id) || room > 70) name(cut(id, 110), at, onRoute.has(id) ? "ink" : "muted", "11px");
    }
  }

  if (scene.metres) {
    const metres = roundStep(70 / scale * scene.metres), length = metres / scene.metres * scale;
    pen.fillStyle = colour("muted");
    const left = taken.slice(0, 4).some(box => box.left < length + 20 && box.middle > height - 35) ? width - length - 10 : 10;
    pen.fillRect(left, height - 9, length, 2);
    write(metres >= 1000 ? `${rounded(metres / 1000)} km` : `${rounded(metres)} m`, left, height - 18, "muted", "11px");
  }
}
