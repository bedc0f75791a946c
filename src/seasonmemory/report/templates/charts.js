// Small SVG charts. All text goes in through textContent, so a region's name is never markup.
const INK = "#222", BLUE = "#0072b2", VERMILION = "#d55e00", ORANGE = "#e69f00", PALE = "#e4e4e4";
const say = (message, values = {}) => TRANSLATIONS[message].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const minus = (text) => text.replace("-", "−");
const present = (values) => values.filter((value) => value !== null);

function add(parent, tag, attributes = {}, text = null) {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const node = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== null) node.textContent = text;
  return parent.appendChild(node);
}

function blend(colours, share) {
  const place = Math.min(Math.max(share, 0), 1) * (colours.length - 1);
  const low = Math.min(Math.floor(place), colours.length - 2);
  const channel = (colour, at) => parseInt(colour.slice(at, at + 2), 16);
  const mix = (at) => channel(colours[low], at) * (1 - place + low) + channel(colours[low + 1], at) * (place - low);
  return `rgb(${[1, 3, 5].map(mix).map(Math.round)})`;
}

function ticks([low, high], most, smallest = 0) {
  const rough = Math.max((high - low) / most, smallest), power = 10 ** Math.floor(Math.log10(rough));
  const count = (step) => Math.floor(high / step) - Math.ceil(low / step) + 1;
  // The usual step, or a smaller one if that would leave fewer than three ticks.
  const steps = [0.5, 1, 2, 5, 10].map((factor) => factor * power).filter((step) => step >= smallest);
  const usual = steps.find((step) => step >= rough);
  const step = steps.findLast((one) => one <= usual && count(one) >= 3) ?? usual;
  const values = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) values.push(Number((n * step).toPrecision(12)));
  return values;
}

// Axes without labels make a small multiple.
function plot(parent, { x, y, xLabel, yLabel, height = 220, left = 62, years = false }) {
  const bare = !xLabel;
  const width = bare ? 110 : Math.min(Math.max(parent.clientWidth, 260), 460);
  if (bare) height = 70;
  const box = bare ? [3, 3, width - 3, height - 3] : [left, 8, width - 16, height - 36];
  const svg = add(parent, "svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": yLabel || xLabel || "" });
  const px = (value) => box[0] + ((value - x[0]) / (x[1] - x[0])) * (box[2] - box[0]);
  const py = (value) => box[3] - ((value - y[0]) / (y[1] - y[0])) * (box[3] - box[1]);
  add(svg, "path", { d: `M${box[0]},${box[1]}V${box[3]}H${box[2]}`, fill: "none", stroke: "#999" });
  if (!bare) {
    for (const value of ticks(x, (box[2] - box[0]) / 56, years ? 1 : 0)) {
      add(svg, "path", { d: `M${px(value)},${box[3]}v3`, stroke: "#999" });
      add(svg, "text", { x: px(value), y: box[3] + 15, "text-anchor": "middle" }, minus(String(value)));
    }
    add(svg, "text", { x: (box[0] + box[2]) / 2, y: height - 4, "text-anchor": "middle" }, xLabel);
  }
  if (yLabel) {
    for (const value of ticks(y, 5)) {
      add(svg, "path", { d: `M${box[0]},${py(value)}H${box[2]}`, stroke: "#f0f0f0" });
      add(svg, "text", { x: box[0] - 5, y: py(value) + 4, "text-anchor": "end" }, minus(value.toLocaleString("en", { maximumSignificantDigits: 6 })));
    }
    add(svg, "text", { transform: `translate(11,${(box[1] + box[3]) / 2}) rotate(-90)`, "text-anchor": "middle" }, yLabel);
  }
  // A nested svg clips what leaves the axes.
  const frame = { x: box[0] - 4, y: box[1] - 4, width: box[2] - box[0] + 8, height: box[3] - box[1] + 8 };
  const inner = add(svg, "svg", { ...frame, viewBox: Object.values(frame).join(" ") });
  const path = (points) =>
    points.map(([a, b], at) => (b === null ? "" : `${at && points[at - 1][1] !== null ? "L" : "M"}${px(a).toFixed(1)},${py(b).toFixed(1)}`)).join("");
  return {
    svg, px, py,
    line: (points, stroke, dashed = false, weight = bare ? 1 : 1.5) =>
      add(inner, "path", { d: path(points), fill: "none", stroke, "stroke-width": weight, "stroke-dasharray": dashed ? "4 2" : "none" }),
    area: (points, fill, opacity) => add(inner, "path", { d: path(points) + "Z", fill, opacity }),
    dots: (points, fill) => {
      for (const [a, b, hint, isHollow] of points.filter((point) => point[1] !== null)) {
        const paint = isHollow ? { fill: "white", stroke: fill } : { fill };
        const dot = add(inner, "circle", { cx: px(a), cy: py(b), r: bare ? 1.6 : 2.8, ...paint });
        if (hint) add(dot, "title", {}, hint);
      }
    },
  };
}

const fromZero = (values) => [0, 1.06 * Math.max(...present(values), 0) || 1];
const seasonLabel = say("Season (year in which it starts)");
const seasonAxes = { xLabel: seasonLabel, yLabel: say("z (cases per person)"), years: true };
const observed = (region, seasons) =>
  seasons.map((season, at) => [season, region.z[at], `${season}: ${region.count[at]?.toLocaleString("en")}`, region.disrupted.includes(season)]);

function drawForecast(parent, region, seasons) {
  const data = observed(region, seasons);
  const last = data.findLast((point) => point[1] !== null && point[0] < region.fan[0]?.[0]);
  const end = Math.max(seasons.at(-1), ...region.fan.map((row) => row[0]));
  const chart = plot(parent, { x: [seasons[0] - 0.5, end + 0.5], y: fromZero([...region.z, ...region.fan.map((row) => row[5])]), ...seasonAxes });
  if (region.fan.length) {
    const edge = (column) => [last, ...region.fan.map((row) => [row[0], row[column]])];
    chart.area([...edge(1), ...edge(5).reverse()], BLUE, 0.18);
    chart.area([...edge(2), ...edge(4).reverse()], BLUE, 0.3);
    chart.line(edge(3), BLUE, true);
  }
  chart.line(data, INK);
  chart.dots(data, INK);
}

// A series is stored as its first season, and then a value for each season.
const bySeason = ([first, ...values] = []) => values.map((value, at) => [first + at, value]);

function drawYearly(parent, region, seasons) {
  const bars = bySeason(region.yearly_a1).filter(([, a1]) => a1 !== null);
  const sizes = bars.map(([, a1]) => Math.abs(a1)).sort((a, b) => a - b);
  // After a season of next to nothing, a₁ is so large that it would hide all others.
  const reach = 1.25 * Math.max(...sizes.filter((size) => size <= 10 * sizes[sizes.length >> 1]), 0) || 1;
  const chart = plot(parent, { x: [seasons[0] - 0.5, seasons.at(-1) + 0.5], y: [-1.1 * reach, 1.1 * reach], ...seasonAxes, yLabel: say("Yearly a₁") });
  for (const [season, a1] of bars) {
    const end = Math.max(Math.min(a1, reach), -reach), tip = end === a1 ? [] : [[season, 1.1 * end]];
    const outline = [[season - 0.4, 0], [season - 0.4, end], ...tip, [season + 0.4, end], [season + 0.4, 0]];
    add(chart.area(outline, a1 < 0 ? BLUE : VERMILION, 1), "title", {}, `${season}: ${minus(String(a1))}`);
  }
  chart.line([[seasons[0] - 0.5, 0], [seasons.at(-1) + 0.5, 0]], INK, false, 0.7);
}

function drawRun(parent, region, seasons, m, bare = false) {
  const data = observed(region, seasons), ceiling = 3 * Math.max(...present(region.z), 0);
  const [free, oneStep] = [region.free_run[m], region.one_step[m]].map(bySeason);
  const modelled = [...free, ...(bare ? [] : oneStep)].map((point) => Math.min(point[1], ceiling));
  const end = Math.max(seasons.at(-1), ...free.map((point) => point[0]));
  const chart = plot(parent, { x: [seasons[0] - 0.5, end + 0.5], y: fromZero([...region.z, ...modelled]), ...(bare ? {} : seasonAxes) });
  chart.line(free, VERMILION, !bare);
  chart.line(data, INK);
  if (bare) return;
  chart.dots(data, INK);
  chart.dots(oneStep, BLUE);
}

function drawReturnMap(parent, region, seasons, bare = false) {
  const touchesDisrupted = (season) => region.disrupted.includes(season) || region.disrupted.includes(season - 1);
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

function plotRows(parent, regions, options) {
  const chart = plot(parent, { y: [regions.length, 0], height: 44 + 14 * regions.length, left: 104, ...options });
  regions.forEach(({ label }, row) => {
    const most = /^[ -~]*$/.test(label) ? 15 : 9;
    const text = label.length > most ? label.slice(0, most - 1) + "…" : label;
    add(add(chart.svg, "text", { x: 99, y: chart.py(row + 0.5) + 4, "text-anchor": "end" }, text), "title", {}, label);
  });
  return chart;
}

function drawHeatMap(parent, regions, seasons) {
  const chart = plotRows(parent, regions, { x: [seasons[0] - 0.5, seasons.at(-1) + 0.5], xLabel: seasonLabel, years: true });
  regions.forEach((region, row) => {
    region.z.forEach((z, at) => {
      const fill = z === null ? PALE : blend(["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"], region.relative[at] / 2.5);
      const box = { x: chart.px(seasons[at] - 0.5), y: chart.py(row), width: chart.px(1) - chart.px(0), height: 14 };
      add(add(chart.svg, "rect", { ...box, fill, "shape-rendering": "crispEdges" }), "title", {}, `${region.label} ${seasons[at]}: z = ${z ?? "–"}`);
    });
  });
}

function drawForest(parent, regions, pooled) {
  const limits = [0, ...(pooled ?? []), ...regions.flatMap((region) => region.a1 ?? [])];
  const [low, high] = [Math.min(...limits), Math.max(...limits)], pad = 0.04 * (high - low) || 1;
  const chart = plotRows(parent, regions, { x: [low - pad, high + pad], xLabel: "a₁" });
  const upright = (value) => [[value, 0], [value, regions.length]];
  if (pooled) {
    chart.area([...upright(pooled[1]), ...upright(pooled[2]).reverse()], ORANGE, 0.22);
    chart.line(upright(pooled[0]), ORANGE, true);
  }
  chart.line(upright(0), "#999");
  regions.forEach(({ a1, label }, row) => {
    if (!a1) return;
    chart.line([[a1[1], row + 0.5], [a1[2], row + 0.5]], BLUE);
    chart.dots([[a1[0], row + 0.5, `${label}: ${a1[0]}`]], BLUE);
  });
}
