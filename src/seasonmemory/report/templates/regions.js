// Sorting, filtering and picking among several regions.
const MOST_CHARTED = 60;

// Returns the function that draws it all.
function setUpRegions({ find, emptied, section }, { regions, seasons, focus, pooled }, showRegion) {
  const body = find(".regions tbody"), picker = find(".picker");
  const valueOf = (region, key) => (key === "a1" ? (region.a1?.[0] ?? null) : region[key]);
  let ordered = regions;

  function showPicked() {
    const region = regions[picker.value];
    showRegion(region);
    for (const other of regions) {
      for (const node of [other.row, other.square]) node?.classList.toggle("picked", other === region);
    }
  }

  function pickOnClick(node, region) {
    node.addEventListener("click", () => {
      picker.value = regions.indexOf(region);
      showPicked();
      find(".detail").scrollIntoView({ block: "nearest" });
    });
    return node;
  }

  function showRegions() {
    const wanted = find(".filter").value.normalize("NFKC").trim().toLowerCase(), finding = find(".finding").value;
    const shown = ordered.filter((region) => region.search.toLowerCase().includes(wanted) && (!finding || region.finding === finding));
    body.replaceChildren(...shown.map((region) => region.row));
    find(".shown").textContent = `${shown.length} / ${regions.length}`;
    const charted = shown.slice(0, MOST_CHARTED);
    for (const selector of [".heat", ".forest", ".returns", ".runs"]) emptied(selector);
    if (!charted.length) return;
    drawHeatMap(find(".heat"), charted, seasons);
    drawForest(find(".forest"), charted, pooled);
    for (const region of charted) {
      drawReturnMap(pickOnClick(add(find(".returns"), "button", {}, region.label), region), region, seasons, true);
      drawRun(pickOnClick(add(find(".runs"), "button", {}, region.label), region), region, seasons, region.best_m, true);
    }
  }

  function sortBy(button) {
    const heading = button.parentElement, sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    ordered = [...regions].sort((first, second) => {
      const [a, b] = [first, second].map((region) => valueOf(region, button.dataset.key));
      if (a === null || b === null) return (a === null) - (b === null); // gaps go last either way
      return sign * (typeof a === "string" ? a.localeCompare(b) : a - b);
    });
    showRegions();
  }

  function showMap() {
    const key = find(".colouring").value, legend = emptied(".tile-key");
    const limit = key === "a1" ? 0.5 : 1;
    for (const region of regions) {
      const value = key === "finding" ? null : valueOf(region, key);
      region.square.dataset.finding = key === "finding" ? region.finding : value === null ? "no fit" : "";
      region.square.style.background = value === null ? "" : blend([BLUE, "#f3f3f3", VERMILION], (value / limit + 1) / 2);
      region.square.title = `${region.label}: ${value ?? region.finding_name}`;
    }
    if (key === "finding") {
      for (const option of [...find(".finding").options].slice(1)) {
        add(legend, "i", { "data-finding": option.value });
        legend.append(option.textContent);
      }
    } else {
      legend.append(`−${limit.toPrecision(2)}`);
      add(legend, "i", { class: "diverging" });
      legend.append(limit.toPrecision(2));
    }
  }

  regions.forEach((region, at) => {
    region.row = body.rows[at];
    pickOnClick(region.row.querySelector("button"), region);
    if (!find(".tiles")) return;
    const name = region.label.replace(/[都府県]$/, "");
    region.square = pickOnClick(add(find(".tiles"), "button", { "aria-label": region.label }), region);
    region.square.style.gridArea = `${region.tile[1] + 1} / ${region.tile[0] + 1}`;
    add(region.square, "span", { class: "full" }, name);
    add(region.square, "span", { class: "brief" }, name.slice(0, /^[ -~]*$/.test(name) ? 4 : 2));
  });
  for (const button of section.querySelectorAll(".regions th button")) button.addEventListener("click", () => sortBy(button));
  for (const selector of [".filter", ".finding"]) find(selector).addEventListener("input", showRegions);
  picker.addEventListener("change", showPicked);
  section.addEventListener("pick", ({ detail: name }) => {
    picker.value = regions.findIndex((region) => region.name === name);
    showPicked();
  });
  picker.value = regions.findIndex((region) => region.name === focus);
  if (find(".tiles")) {
    find(".colouring").addEventListener("change", showMap);
    showMap();
  }
  return () => {
    showPicked();
    showRegions();
  };
}
