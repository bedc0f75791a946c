// The charts of a region, of all regions, and of a comparison.
const fromZero = (values) => [0, 1.06 * Math.max(...present(values), 0) || 1];
const seasonLabel = say("Season (year in which it starts)");
const seasonAxes = (data) => ({ xLabel: seasonLabel, yLabel: data.size_label, years: true });

function padded(values) {
  const low = Math.min(...values);
  const high = Math.max(...values);
  const pad = 0.04 * (high - low) || 1;
  return [low - pad, high + pad];
}

function observed(region, { seasons, disrupted }) {
  const hint = (season, count) => (count === null ? String(season) : `${season}: ${numeral(count)}`);
  return seasons.map((season, at) => [season, region.z[at], hint(season, region.count[at]), disrupted.includes(season)]);
}

// A series is stored as its first season, and then a value for each season.
const bySeason = ([first, ...values] = []) => values.map((value, at) => [first + at, value]);

function drawForecast(parent, region, data) {
  const points = observed(region, data);
  const end = Math.max(data.seasons.at(-1), ...region.fan.map((row) => row[0]));
  const y = fromZero([...region.z, ...region.fan.map((row) => row[5])]);
  const chart = plot(parent, { x: [data.seasons[0] - 0.5, end + 0.5], y, ...seasonAxes(data) });
  if (region.fan.length) {
    const last = points.findLast((point) => point[1] !== null && point[0] < region.fan[0][0]);
    const edge = (column) => [last, ...region.fan.map((row) => [row[0], row[column]])];
    chart.area([...edge(1), ...edge(5).reverse()], BLUE, 0.18);
    chart.area([...edge(2), ...edge(4).reverse()], BLUE, 0.3);
    chart.line(edge(3), BLUE, true);
  }
  chart.line(points, INK);
  chart.dots(points, INK);
}

// Returns the bars that are cut short. After a season of next to nothing, a₁ is so large that it would hide all others.
function drawYearly(parent, region, data) {
  const bars = bySeason(region.yearly_a1).filter(([, a1]) => a1 !== null);
  const sizes = bars.map(([, a1]) => Math.abs(a1)).sort((a, b) => a - b);
  const median = sizes[sizes.length >> 1];
  const reach = 1.25 * Math.max(...sizes.filter((size) => size <= 10 * median), 0) || 1;
  const x = [data.seasons[0] - 0.5, data.seasons.at(-1) + 0.5];
  const chart = plot(parent, { x, y: [-1.1 * reach, 1.1 * reach], ...seasonAxes(data), yLabel: say("Yearly a₁") });
  for (const [season, a1] of bars) {
    const end = Math.max(Math.min(a1, reach), -reach);
    const tip = end === a1 ? [] : [[season, 1.1 * end]];
    const outline = [[season - 0.4, 0], [season - 0.4, end], ...tip, [season + 0.4, end], [season + 0.4, 0]];
    add(chart.area(outline, a1 < 0 ? BLUE : VERMILION, 1), "title", {}, `${season}: ${numeral(a1)}`);
  }
  chart.line(x.map((season) => [season, 0]), INK, false, 0.7);
  return bars.filter(([, a1]) => Math.abs(a1) > reach);
}

function drawRun(parent, region, data, m, bare = false) {
  const points = observed(region, data);
  const fit = region.fits.find((one) => one.m === m);
  const last = points.findLast((point) => point[1] !== null)?.[0] ?? data.seasons.at(-1);
  const free = bySeason(fit?.free_run).filter(([season]) => !bare || season <= last);
  const oneStep = bare ? [] : bySeason(fit?.one_step);
  const ceiling = 3 * Math.max(...present(region.z), 0);
  const y = fromZero([...region.z, ...[...free, ...oneStep].map((point) => Math.min(point[1], ceiling))]);
  const end = Math.max(data.seasons.at(-1), ...free.map((point) => point[0])) + 0.5;
  const chart = plot(parent, { x: [data.seasons[0] - 0.5, end], y, ...(bare ? {} : seasonAxes(data)) });
  if (!bare && free.at(-1)?.[0] > last) {
    chart.area([[last + 0.5, y[0]], [last + 0.5, y[1]], [end, y[1]], [end, y[0]]], PALE, 0.6);
    add(chart.svg, "text", { x: chart.px(end) - 2, y: chart.py(y[1]) + 11, "text-anchor": "end" }, say("No forecast"));
  }
  chart.line(free, VERMILION, !bare);
  chart.line(points, INK);
  if (bare) return;
  chart.dots(points, INK);
  chart.dots(oneStep, BLUE);
}

function drawReturnMap(parent, region, { seasons, disrupted }, bare = false) {
  const touchesDisrupted = (season) => disrupted.includes(season) || disrupted.includes(season - 1);
  const points = seasons
    .map((season, at) => [region.z[at - 1] ?? null, region.xi[at], String(season), touchesDisrupted(season)])
    .filter(([before, xi]) => before !== null && xi !== null);
  const x = fromZero(points.map((point) => point[0]));
  const labels = { xLabel: say("z of the season before"), yLabel: say("ξ of the season") };
  const chart = plot(parent, { x, y: fromZero(points.map((point) => point[1])), ...(bare ? {} : labels) });
  const steps = Array.from({ length: 41 }, (_, at) => (at * x[1]) / 40);
  const line = ([intercept, slope]) => steps.map((z) => [z, Math.max(intercept + slope * z, 0)]);
  if (region.paper_line && !bare) chart.line(line(region.paper_line), VERMILION, true);
  if (region.a1) {
    const ordinary = points.filter((point) => !point[3]);
    const mean = (axis) => ordinary.reduce((sum, point) => sum + point[axis], 0) / ordinary.length;
    chart.line(line([mean(1) - region.a1[0] * mean(0), region.a1[0]]), BLUE);
  }
  chart.dots(points, BLUE);
}

const LINE_HEIGHT = 12;
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11px ${getComputedStyle(document.body).fontFamily}`;
const textWidth = (text) => ruler.measureText(text).width;

// Between words where it can, so that no name is cut off.
function wrapped(text, width) {
  const lines = [""];
  const pieces = text.split(/(?<= )/).flatMap((word) => (textWidth(word) > width ? [...word] : [word]));
  for (const piece of pieces) {
    if (lines.at(-1) && textWidth((lines.at(-1) + piece).trim()) > width) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines;
}

// A chart with a named row for each region.
function plotRows(parent, regions, options) {
  const room = Math.min(Math.max(...regions.map(({ label }) => textWidth(label))), 0.45 * chartWidth(parent)) + 1;
  const labels = regions.map(({ label }) => wrapped(label, room));
  const rowHeight = 2 + LINE_HEIGHT * Math.max(...labels.map((lines) => lines.length));
  const chart = plot(parent, { y: [regions.length, 0], height: 44 + rowHeight * regions.length, left: room + 12, ...options });
  labels.forEach((lines, row) => {
    const top = chart.py(row + 0.5) + 4 - (LINE_HEIGHT * (lines.length - 1)) / 2;
    const label = add(chart.svg, "text", { "text-anchor": "end" });
    lines.forEach((line, at) => add(label, "tspan", { x: room + 7, y: top + LINE_HEIGHT * at }, line));
  });
  return { ...chart, rowHeight };
}

function drawHeatMap(parent, regions, { seasons }) {
  const chart = plotRows(parent, regions, { x: [seasons[0] - 0.5, seasons.at(-1) + 0.5], xLabel: seasonLabel, years: true });
  regions.forEach((region, row) => {
    const mean = present(region.z).reduce((sum, z) => sum + z, 0) / present(region.z).length;
    region.z.forEach((z, at) => {
      const fill = z === null ? PALE : blend(["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"], z / (2.5 * mean) || 0);
      const box = { x: chart.px(seasons[at] - 0.5), y: chart.py(row), width: chart.px(1) - chart.px(0), height: chart.rowHeight };
      const hint = `${region.label} ${seasons[at]}: z = ${z === null ? "–" : numeral(z)}`;
      add(add(chart.svg, "rect", { ...box, fill, "shape-rendering": "crispEdges" }), "title", {}, hint);
    });
  });
}

function drawForest(parent, regions, pooled) {
  const x = padded([0, ...(pooled ?? []), ...regions.flatMap((region) => region.a1 ?? [])]);
  const chart = plotRows(parent, regions, { x, xLabel: "a₁" });
  const upright = (value) => [[value, 0], [value, regions.length]];
  if (pooled) {
    chart.area([...upright(pooled[1]), ...upright(pooled[2]).reverse()], ORANGE, 0.22);
    chart.line(upright(pooled[0]), ORANGE, true);
  }
  chart.line(upright(0), "#999");
  regions.forEach(({ a1, label, shown }, row) => {
    if (!a1) return;
    chart.line([[a1[1], row + 0.5], [a1[2], row + 0.5]], BLUE);
    chart.dots([[a1[0], row + 0.5, `${label}: ${shown.a1}`]], BLUE);
  });
}

// `band` has rows of x, the fitted value, and its limits.
function drawScatter(parent, { points, band, x_label: xLabel, y_label: yLabel }) {
  const y = padded([...points.map((point) => point[1]), ...band.flatMap((row) => row.slice(1))]);
  const chart = plot(parent, { x: padded(points.map((point) => point[0])), y, xLabel, yLabel });
  const edge = (column) => band.map((row) => [row[0], row[column]]);
  chart.dots(points, BLUE);
  chart.area([...edge(2), ...edge(3).reverse()], VERMILION, 0.18);
  chart.line(edge(1), VERMILION);
}
