// Unpacks the parts that the page carries.

// part gives a part's content, or null if it was left out.
async function part(name) {
  const element = document.getElementById(`part-${name}`);
  if (!element) return null;
  const text = atob(element.textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).pipeThrough(new TextDecoderStream()).getReader();
  let json = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) json += piece.value;
  return JSON.parse(json);
}

const recentParts = new Map();

function recentPart(name) {
  const content = recentParts.get(name) ?? part(name);
  recentParts.delete(name);
  recentParts.set(name, content);
  if (recentParts.size > 64) recentParts.delete(recentParts.keys().next().value);
  return content;
}

async function layerOf(run, layer) {
  return run.front && (await recentPart(`${layer}-${run.front.chunk}`))?.[run.front.at];
}

// loadFront gives a run's paths with all that the page has on them, or null if it has not even their values.
async function loadFront(run) {
  const [values, routes, times, links, atlas] = await Promise.all([
    layerOf(run, "values"), layerOf(run, "routes"), layerOf(run, "times"), recentPart("links"), run.map && recentPart(`map-${run.map}`)]);
  if (!values) return null;
  const kinds = { e: "extreme", s: "supported", u: "unsupported" };
  const isGiven = index => (run.task === "evaluation" || run.task === "policy") && index < run.count;
  const paths = [...values.kinds].map((letter, index) => {
    const steps = (links && routes?.[index].map(number => links[number])) ?? [];
    const [mean, median, p95, longest] = times?.summaries[index] ?? [];
    const [first, ...heights] = times?.bars?.[index] ?? [];
    return {
      index,
      name: isGiven(index) ? (run.task === "policy" ? "Given strategy" : "Given path") : `Path ${index + 1}`,
      kind: isGiven(index) ? "given" : kinds[letter] ?? "plain",
      values: values.columns.map(column => column[index]),
      links: steps.map(([id]) => id),
      nodes: steps.flatMap(([, tail, head], i) => i === 0 ? [tail, head] : [head]),
      time: mean === undefined ? undefined : { mean, median, p95, longest, first, heights },
    };
  });
  return {
    run, paths, times, atlas,
    adaptive: values.adaptive ?? [],
    formats: values.columns.map(column => columnFormat(column)),
    leftOut: [!(routes && links) && "routes", run.map && !atlas && "map", !times && "travel times"].filter(Boolean),
  };
}
