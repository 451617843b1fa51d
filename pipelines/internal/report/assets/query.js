// The view of one query. Choosing a path in any of its cards shows that path in all of them.

async function queryView(report, row, firstPath) {
  const run = report.runs[row.run], front = await loadFront(run);
  const { from, to, departure, avoid } = run.query;
  const inStudy = report.rows.length > 1;
  const about = [from && answered(run) && !run.query.static && `Leaving at ${moment(run, departure)}`, avoid && `Avoiding ${avoid.join(", ")}`, criteriaText(run)];
  const leftOut = front ? front.leftOut : run.front ? ["paths"] : [];
  return html("div", { class: "view" },
    masthead(
      inStudy ? [html("a", { href: "#" }, `‹ Back to ${report.name}`), ` · ${describeRow(report, row)}`] : report.name,
      from ? [html("bdi", {}, from), " → ", html("bdi", {}, to)] : `Run ${run.id ?? ""}`,
      about.filter(Boolean).join(" · "), run.synthetic),
    verdict(run, (front?.paths.length ?? 0) - run.count),
    warningNotice(run.warnings),
    leftOut.length > 0 && notice("muted", `This page lacks the run's ${leftOut.join(" and ")}.`,
      "A large experiment leaves detail out to stay small. For all that the folder has: ", html("code", {}, `paretopath report DIR --run ${run.id}`)),
    front && pathCards(front, front.paths[firstPath] ?? front.paths[0]),
    run.status !== "missing" && provenanceCard(report, run));
}

function pathCards(front, first) {
  const choose = path => { for (const each of cards) each?.show(path); };
  const cards = [frontCard, mapCard, chosenCard, arrivalCard, pathsCard].map(make => make(front, choose));
  const [, map, , arrival, table] = cards;
  choose(first);
  return [html("div", { class: `board ${map ? "" : "unmapped"} ${arrival ? "" : "untimed"}` }, cards.slice(0, 4).map(each => each?.element)), table.element];
}

function pathsCard({ run, paths, formats, times }, choose) {
  const timeColumn = (name, key) => {
    const format = columnFormat(paths.flatMap(path => path.time?.[key] ?? []), { digits: 4, distinct: false });
    return { title: titled({ name, unit: run.time_unit }), numeric: true, value: path => path.time?.[key], show: path => format(path.time[key]) };
  };
  const timed = paths.some(path => path.time), routed = paths.some(path => path.links.length > 0);
  const hasMean = run.criteria.some(({ spec }) => spec === "expectation:time" || (spec === "minmax:time" && run.query.static));
  const columns = [
    { title: run.task === "ranking" ? "Rank" : "Path", numeric: true, value: path => path.index + 1 },
    ...formats.map((format, c) => ({ title: titled(run.criteria[c]), numeric: true, value: path => path.values[c], show: path => format(path.values[c]) })),
    paths.some(path => path.kind !== "plain") &&
      { title: "Kind", value: path => KINDS[path.kind]?.[0], show: path => [swatch(mark(path.kind, 0, 0, 4)), KINDS[path.kind][0]] },
    timed && !hasMean && timeColumn(times.tick ? "Mean time" : "Time", "mean"),
    timed && times.tick > 0 && timeColumn("Median time", "median"),
    timed && times.tick > 0 && timeColumn("95th percentile", "p95"),
    routed && { title: "Links", numeric: true, value: path => path.links.length },
    routed && { title: "Route", value: differingPart(paths) },
  ];
  const table = dataTable("Paths", columns.filter(Boolean), paths, { pageSize: 500, choose });
  return { element: card("paths", "All paths", null, table.element), show: table.mark };
}

// differingPart writes a route without the long start and end that all the paths share, which would fill its cell.
function differingPart(paths) {
  const shared = at => {
    let count = 0;
    while (count < paths[0].links.length && paths.every(path => path.links.at(at(count)) === paths[0].links.at(at(count)))) count++;
    return paths.length > 1 && count > 2 ? count : 0;
  };
  const start = shared(i => i), end = shared(i => -1 - i);
  return ({ nodes }) => `${start ? "… " : ""}${nodes.slice(start, nodes.length - end).join(" → ")}${end ? " …" : ""}`;
}

function provenanceCard(report, { id, criteria, stats, inputs = [], plugins = [], version = report.version, status }) {
  const hashed = (name, sha256) => html("div", {}, name, " ", sha256 && html("code", { class: "muted", title: `SHA-256 ${sha256}` }, sha256.slice(0, 12)));
  const method = [stats.strategy, stats.method !== stats.strategy && stats.method, stats.ranker && `ranked by ${stats.ranker}`];
  const adapting = stats.adaptive_seconds ? `${duration(stats.adaptive_seconds)} for the time-adaptive front, ` : "";
  return card("provenance", "How this was made", null, terms("facts", [
    ["Criteria", criteria.map(({ spec }) => spec).join(", ")],
    ["Method", method.filter(Boolean).join(", ")],
    ["Time", status !== "failed" && `${duration(stats.solve_seconds)} to solve, ${adapting}${duration(stats.load_seconds)} to load the network`],
    ["Inputs", inputs.length > 0 && inputs.map(input => hashed(input.path, input.sha256))],
    ["Plugins", plugins.length > 0 && plugins.map(plugin => hashed(`${plugin.name} ${plugin.version}`, plugin.sha256))],
    ["Version", `paretopath ${version}`],
    ["Result", id && html("code", {}, `runs/${id}.json`)],
    ["Figure", id && status !== "failed" && html("code", {}, `paretopath report DIR --run ${id} --figure front.pdf`)],
  ]));
}
