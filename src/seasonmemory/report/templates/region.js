// One region of an analysis, with the paper's fit for one memory length.
const TEXTS = ["now", "verdict", "estimate", "adjusted", "robustness", "outlook", "missed"];

function addRow(body, cells, attributes = {}) {
  const row = add(body, "tr", attributes);
  return cells.map((text) => add(row, "td", {}, text));
}

function showFit(find, region, data, m) {
  const fitted = region.fits.filter((fit) => fit.terms.length);
  const lengths = emptied(find(".length"));
  for (const fit of fitted) {
    add(lengths, "option", { value: fit.m }, fit.m === region.best_m ? say("m = {m} (best fit)", { m: fit.m }) : `m = ${fit.m}`);
  }
  lengths.value = m;
  find(".length-name").textContent = lengths.selectedOptions[0]?.textContent ?? "";
  find(".coefficients-of").textContent = m ? ` (m = ${m})` : "";
  drawRun(emptied(find(".run")), region, data, m);

  const coefficients = emptied(find(".coefficients"));
  fitted.find((fit) => fit.m === m)?.terms.forEach((term, at) => {
    addRow(coefficients, [data.terms[at], ...term])[0].className = "text";
  });
  const fits = emptied(find(".fits"));
  for (const fit of region.fits) addRow(fits, [fit.m, ...fit.cells], fit.m === m ? { class: "picked" } : {});
}

function showYearly(find, region, data) {
  const cut = drawYearly(emptied(find(".yearly")), region, data);
  const values = cut.map(([season, a1]) => `${season}: ${numeral(a1)}`).join("; ");
  find(".cut-bars").textContent = cut.length ? say("A pointed bar is cut short ({values}).", { values }) : "";
  find(".yearly-r0").textContent = region.yearly_r0
    ? say("The a₁ that explains each season exactly, with R̄₀ = {r0}. Its sign depends on that R̄₀.", { r0: region.yearly_r0 })
    : "";
  find(".yearly-note").hidden = !region.is_yearly_unsure;
}

function showRegion(find, region, data, m) {
  find(".region-name").textContent = region.label;
  for (const name of TEXTS) find(`p.${name}`).textContent = region[name];
  if (find(".running")) find(".running").style.display = region.running ? "" : "none";
  if (region.running) {
    drawWeekly(emptied(find(".weekly")), region.running, data.unit);
    drawCumulative(emptied(find(".cumulative")), region.running, data.unit);
  }
  drawForecast(emptied(find(".forecast")), region, data);
  drawReturnMap(emptied(find(".return")), region, data);
  showFit(find, region, data, m);
  showYearly(find, region, data);
  find(".trough").textContent = region.trough
    ? say("In this region, cases are lowest around week {week}.", { week: region.trough })
    : "";
}
