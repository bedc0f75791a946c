// Drawing each section of the page.
function emptiedNode(node) {
  node.replaceChildren();
  return node;
}

// Returns the function that draws the section.
function setUp(section) {
  const find = (selector) => section.querySelector(selector), emptied = (selector) => emptiedNode(find(selector));
  const data = JSON.parse(find("script").textContent), { regions, seasons } = data;
  for (const region of regions) region.disrupted = data.disrupted;
  const focus = regions.find((region) => region.name === data.focus);

  function showRegion(region) {
    const fixed = (value, digits) => (value === null ? "–" : minus(value.toFixed(digits)));
    find(".verdict").textContent = region.verdict;
    find(".estimate").textContent = region.estimate;
    find(".outlook").textContent = region.outlook;
    if (find(".running")) find(".running").style.display = region.running ? "" : "none";
    if (region.running) {
      drawWeekly(emptied(".weekly"), region.running, data.unit);
      drawCumulative(emptied(".cumulative"), region.running, data.unit);
    }
    drawForecast(emptied(".forecast"), region, seasons);
    const lengths = emptied(".length");
    for (const m of Object.keys(region.free_run)) {
      add(lengths, "option", { value: m }, Number(m) === region.best_m ? say("m = {m} (best fit)", { m }) : `m = ${m}`);
    }
    lengths.value = region.best_m;
    lengths.onchange = () => drawRun(emptied(".run"), region, seasons, lengths.value);
    lengths.onchange();
    find(".yearly-note").textContent = region.yearly_note;
    drawYearly(emptied(".yearly"), region, seasons);
    drawReturnMap(emptied(".return"), region, seasons);
    emptied(".fits");
    for (const [m, n, r0, adjusted, behaviour] of region.fits) {
      const row = add(find(".fits"), "tr", m === region.best_m ? { class: "picked" } : {});
      for (const text of [m, n, r0, fixed(adjusted, 2), behaviour ?? "–"]) add(row, "td", {}, text);
    }
    find(".trough").textContent = region.trough
      ? say("Cases are lowest around week {week}, a good week to start the season.", { week: region.trough })
      : "";
  }

  const showDetail = regions.length > 1 ? setUpRegions({ find, emptied, section }, data, showRegion) : () => showRegion(focus);
  return () => {
    const fan = focus.fan.filter(([season]) => data.beats_mean.includes(season));
    const summary = document.getElementById(`summary-${section.id}`);
    if (summary) drawForecast(emptiedNode(summary), { ...focus, fan }, seasons);
    showDetail();
  };
}

function setUpAtlas(table) {
  const headings = table.tHead.rows[0].cells;
  for (const cell of table.querySelectorAll("[data-a1]")) {
    const a1 = parseFloat(cell.dataset.a1), section = document.getElementById(cell.closest("tr").dataset.section);
    if (!Number.isNaN(a1)) cell.style.background = blend([BLUE, "#f3f3f3", VERMILION], a1 + 0.5);
    cell.addEventListener("click", () => {
      section.dispatchEvent(new CustomEvent("pick", { detail: headings[cell.parentElement.cellIndex].dataset.region }));
    });
  }
}

document.querySelectorAll(".atlas").forEach(setUpAtlas);
const drawings = [
  ...[...document.querySelectorAll(".analysis")].map(setUp),
  ...[...document.querySelectorAll("[data-sides]")].map((node) => () => drawForest(emptiedNode(node), JSON.parse(node.dataset.sides), null)),
];

// Charts are drawn at their real width, so that their text keeps its size on a phone.
let drawnWidth = null;
function drawAll() {
  if (drawnWidth === document.body.clientWidth) return;
  drawnWidth = document.body.clientWidth;
  for (const draw of drawings) draw();
}
addEventListener("resize", drawAll);
drawAll();

let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details:not([open])")];
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));
