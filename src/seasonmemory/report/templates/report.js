// Drawing each section of the page.
function emptiedNode(node) {
  node.replaceChildren();
  return node;
}

// Returns the function that draws the section.
function setUp(section) {
  const find = (selector) => section.querySelector(selector), emptied = (selector) => emptiedNode(find(selector));
  const data = JSON.parse(find("script").textContent), { regions, seasons } = data;
  const focus = regions.find((region) => region.name === data.focus);

  function showRegion(region) {
    const fixed = (value, digits) => (value === null ? "–" : minus(value.toFixed(digits)));
    find(".verdict").textContent = region.verdict;
    find(".outlook").textContent = region.outlook;
    if (find(".running")) find(".running").style.display = region.running ? "" : "none";
    if (region.running) {
      drawWeekly(emptied(".weekly"), region.running, data.unit);
      drawCumulative(emptied(".cumulative"), region.running, data.unit);
    }
    drawForecast(emptied(".forecast"), region, seasons);
    drawRun(emptied(".run"), region, seasons);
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
    drawForecast(emptiedNode(document.getElementById(`summary-${section.id}`)), { ...focus, fan }, seasons);
    showDetail();
  };
}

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
