// Axes and marks in SVG. All text goes in through textContent, so a region's name is never markup.
const INK = "#222";
const BLUE = "#0072b2";
const VERMILION = "#d55e00";
const ORANGE = "#e69f00";
const GREEN = "#007a5a";
const PALE = "#e4e4e4";
const say = (message, values = {}) => TRANSLATIONS[message].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const minus = (text) => text.replace("-", "−");
const numeral = (value) => minus(value.toLocaleString("en", { maximumSignificantDigits: 12 }));
const present = (values) => values.filter((value) => value !== null);

function add(parent, tag, attributes = {}, text = null) {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const node = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== null) node.textContent = text;
  return parent.appendChild(node);
}

function emptied(node) {
  node.replaceChildren();
  return node;
}

function blend(colours, share) {
  const place = Math.min(Math.max(share, 0), 1) * (colours.length - 1);
  const low = Math.min(Math.floor(place), colours.length - 2);
  const channel = (colour, at) => parseInt(colour.slice(at, at + 2), 16);
  const mix = (at) => channel(colours[low], at) * (1 - place + low) + channel(colours[low + 1], at) * (place - low);
  return `rgb(${[1, 3, 5].map(mix).map(Math.round)})`;
}

const diverging = (value, limit) => blend([BLUE, "#f3f3f3", VERMILION], (value / limit + 1) / 2);

function ticks([low, high], most, smallest = 0) {
  const rough = Math.max((high - low) / most, smallest), power = 10 ** Math.floor(Math.log10(rough));
  const count = (step) => Math.floor(high / step) - Math.ceil(low / step) + 1;
  // The usual step, or a smaller one if that would leave fewer than three ticks.
  const steps = [0.5, 1, 2, 5, 10].map((factor) => factor * power).filter((step) => step >= smallest);
  const usual = steps.find((step) => step >= rough);
  const step = steps.findLast((one) => one <= usual && count(one) >= 3) ?? usual;
  const values = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) values.push(Number((n * step).toPrecision(12)) || 0);
  return values;
}

const chartWidth = (parent) => Math.min(Math.max(parent.clientWidth, 260), 460);

// Axes without labels make a small multiple.
function plot(parent, { x, y, xLabel, yLabel, height = 220, left = 62, years = false }) {
  const bare = !xLabel;
  const width = bare ? 110 : chartWidth(parent);
  if (bare) height = 70;
  const box = bare ? [3, 3, width - 3, height - 3] : [left, 8, width - 16, height - 36];
  const svg = add(parent, "svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": yLabel || xLabel || "" });
  const px = (value) => box[0] + ((value - x[0]) / (x[1] - x[0])) * (box[2] - box[0]);
  const py = (value) => box[3] - ((value - y[0]) / (y[1] - y[0])) * (box[3] - box[1]);
  add(svg, "path", { d: `M${box[0]},${box[1]}V${box[3]}H${box[2]}`, fill: "none", stroke: "#999" });
  if (!bare) {
    for (const value of ticks(x, (box[2] - box[0]) / 56, years ? 1 : 0)) {
      add(svg, "path", { d: `M${px(value)},${box[3]}v3`, stroke: "#999" });
      add(svg, "text", { x: px(value), y: box[3] + 15, "text-anchor": "middle" }, years ? value : numeral(value));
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
