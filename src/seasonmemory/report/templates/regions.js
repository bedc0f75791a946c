// The map, the table and the charts of an analysis's regions.
const MOST_CHARTED = 60;
const valueOf = (region, key) => (key === "a1" ? (region.a1?.[0] ?? null) : region[key]);

function setUpMap(find, regions) {
  for (const region of regions) {
    region.square = add(find(".tiles"), "a", { href: region.address });
    region.square.style.gridArea = `${region.tile[1] + 1} / ${region.tile[0] + 1}`;
  }
  takeArrowKeys(find(".tiles"), neighbourOnScreen);

  function colour() {
    const key = find(".colouring").value;
    const name = find(".colouring").selectedOptions[0].textContent;
    const limit = key === "a1" ? 0.5 : 1;
    for (const region of regions) {
      const { square, label } = region;
      const value = key === "finding" ? null : valueOf(region, key);
      const text = key === "finding" ? region.finding_name : region.shown[key];
      square.dataset.finding = key === "finding" ? region.finding : value === null ? "no fit" : "";
      square.style.background = value === null ? "" : diverging(value, 1.25 * limit); // pale enough for black text
      square.title = square.ariaLabel = `${label}: ${text}`;
      add(emptied(square), "span", {}, label);
      if (key !== "finding") add(square, "span", {}, text);
    }
    const legend = emptied(find(".tile-key"));
    add(legend, "b", {}, `${name} `);
    if (key === "finding") {
      for (const option of [...find(".finding").options].slice(1)) {
        add(legend, "i", { "data-finding": option.value });
        legend.append(option.textContent);
      }
    } else {
      legend.append(numeral(-1.25 * limit));
      add(legend, "i", { class: "diverging" });
      legend.append(numeral(1.25 * limit));
    }
  }

  find(".colouring").addEventListener("change", colour);
  colour();
}

function sortedBy(button, regions) {
  const heading = button.parentElement;
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  return [...regions].sort((first, second) => {
    const [a, b] = [first, second].map((region) => valueOf(region, button.dataset.key));
    if (a === null || b === null) return (a === null) - (b === null); // gaps go last either way
    return sign * (typeof a === "string" ? a.localeCompare(b) : a - b);
  });
}

function drawCharts(find, charted, data) {
  for (const selector of [".heat", ".forest", ".returns", ".runs"]) emptied(find(selector));
  if (!charted.length) return;
  drawHeatMap(find(".heat"), charted, data);
  drawForest(find(".forest"), charted, data.pooled);
  for (const region of charted) {
    const link = (parent) => add(find(parent), "a", { href: region.address }, region.label);
    drawReturnMap(link(".returns"), region, data, true);
    drawRun(link(".runs"), region, data, region.best_m, true);
  }
  for (const selector of [".returns", ".runs"]) makeOneStop(find(selector));
}

// Returns the function that draws what depends on the width.
function setUpRegions(find, data) {
  const { regions } = data;
  const body = find(".regions tbody");
  let ordered = regions;

  function show() {
    const typed = find(".filter").value.normalize("NFKC").trim();
    const finding = find(".finding").value;
    const isWanted = (region) => region.search.toLowerCase().includes(typed.toLowerCase()) && (!finding || region.finding === finding);
    const shown = ordered.filter(isWanted);
    body.replaceChildren(...shown.map((region) => region.row));
    makeOneStop(body);
    const filters = [typed, finding && find(".finding").selectedOptions[0].textContent].filter(Boolean).join(" + ");
    const counts = { n: shown.length, of: regions.length, filters, most: MOST_CHARTED };
    find(".shown").textContent = filters ? say("{n} of {of} regions, filtered by: {filters}", counts) : "";
    find(".charted").textContent =
      shown.length > MOST_CHARTED ? say("The charts below show the first {most} of these {n} rows.", counts) : "";
    drawCharts(find, shown.slice(0, MOST_CHARTED), data);
  }

  regions.forEach((region, at) => {
    region.row = body.rows[at];
    region.address = region.row.querySelector("a").getAttribute("href");
  });
  if (find(".tiles")) setUpMap(find, regions);
  takeArrowKeys(body, neighbourInTable);
  for (const selector of [".returns", ".runs"]) takeArrowKeys(find(selector), neighbourOnScreen);
  for (const button of find(".regions thead").querySelectorAll("button")) {
    button.addEventListener("click", () => {
      ordered = sortedBy(button, regions);
      show();
    });
  }
  for (const selector of [".filter", ".finding"]) find(selector).addEventListener("input", show);
  return show;
}
