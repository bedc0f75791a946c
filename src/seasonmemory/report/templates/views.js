// Drawing a view. Nothing is parsed or drawn before it is opened, so a large report opens at once.
const analyses = new Map();

function analysisOf(section) {
  if (!analyses.has(section)) analyses.set(section, { data: JSON.parse(section.querySelector("script").textContent) });
  return analyses.get(section);
}

const regionNamed = (data, name) => data.regions.find((region) => region.name === name);

// A link may also give the name that the page shows.
const regionAskedFor = (data, name) => regionNamed(data, name) ?? data.regions.find((region) => region.label === name);

function setUpAnalysis(section, analysis, find) {
  const name = section.dataset.name;
  analysis.drawRegions = analysis.data.regions.length > 1 ? setUpRegions(find, analysis.data) : () => {};
  find(".picker")?.addEventListener("change", ({ target }) => choose(addressOf(name, target.value, analysis.askedM)));
  find(".length").addEventListener("change", ({ target }) => choose(addressOf(name, analysis.region.name, target.value)));
}

function showAnalysis(section, asked, isResized) {
  const find = (selector) => section.querySelector(selector);
  const analysis = analysisOf(section);
  const { data } = analysis;
  if (!analysis.drawRegions) setUpAnalysis(section, analysis, find);

  const found = regionAskedFor(data, asked.region);
  const region = found ?? regionNamed(data, data.focus);
  find(".unknown").hidden = Boolean(found) || asked.region === null;
  find(".unknown").textContent = find(".unknown").hidden ? "" : say("This analysis has no region “{name}”.", { name: asked.region });
  const hasFit = region.fits.some((fit) => fit.m === asked.m && fit.terms.length);
  Object.assign(analysis, { region, askedM: asked.m });
  showRegion(find, region, data, hasFit ? asked.m : region.best_m);

  if (find(".picker")) find(".picker").value = region.name;
  if (isResized) analysis.drawRegions();
  for (const other of data.regions) {
    for (const node of [other.row, other.square]) node?.classList.toggle("picked", other === region);
  }
}

function drawSummary(node) {
  const { data } = analysisOf(document.getElementById(node.dataset.summary));
  const focus = regionNamed(data, data.focus);
  const fan = focus.fan.filter(([season]) => data.beats_mean.includes(season));
  drawForecast(node, { ...focus, fan }, data);
}

const CHARTS = {
  summary: drawSummary,
  sides: (node) => drawForest(node, JSON.parse(node.dataset.sides), null),
  scatter: (node) => drawScatter(node, JSON.parse(node.dataset.scatter)),
};
const drawnWidths = new Map();

// Charts are drawn at their real width, so that their text keeps its size on a phone.
function showView(view, asked) {
  const isResized = drawnWidths.get(view) !== document.body.clientWidth;
  drawnWidths.set(view, document.body.clientWidth);
  if (view.matches(".analysis")) showAnalysis(view, asked, isResized);
  if (!isResized) return;
  for (const [name, draw] of Object.entries(CHARTS)) {
    for (const node of view.querySelectorAll(`[data-${name}]`)) draw(emptied(node));
  }
}

for (const table of document.querySelectorAll(".atlas")) {
  for (const cell of table.querySelectorAll("[data-a1]")) {
    const a1 = parseFloat(cell.dataset.a1);
    if (!Number.isNaN(a1)) cell.style.background = diverging(a1, 0.5);
    cell.title = cell.getAttribute("aria-label");
  }
  takeArrowKeys(table.tBodies[0], neighbourInTable);
}

let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll(".view.open details:not([open])")];
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));
