// The season under way, over those before it. Its curve is the last.
const numbered = (counts) => counts.map((count, at) => [at + 1, count]);

function cumulated(counts) {
  let sum = 0;
  return [[0, 0], ...counts.map((count, at) => [at + 1, (sum += count ?? 0)])];
}

function plotSeasons(parent, running, unit, lines, yLabel, tops = []) {
  const length = Math.max(...running.curves.map(([, counts]) => counts.length));
  const xLabel = unit === "month" ? say("Months into the season") : say("Weeks into the season");
  const chart = plot(parent, { x: [0, length], y: fromZero([...lines.flat().map((point) => point[1]), ...tops]), xLabel, yLabel, years: true, left: 70 });
  const thisSeason = running.curves.at(-1)[0];
  running.curves.slice(0, -1).forEach(([season], at) => {
    add(chart.line(lines[at], season === thisSeason - 1 ? INK : "#ccc", false, 1), "title", {}, season);
  });
  return chart;
}

function drawNow(chart, points) {
  chart.line(points, VERMILION, false, 2.5);
  chart.dots(points.slice(-1), VERMILION);
}

function drawWeekly(parent, running, unit) {
  const lines = running.curves.map(([, counts]) => numbered(counts));
  const chart = plotSeasons(parent, running, unit, lines, unit === "month" ? say("Cases per month") : say("Cases per week"));
  drawNow(chart, lines.at(-1).slice(0, running.seen));
}

function drawIssued(chart, issued) {
  for (const [week, low, median, high, isMissed] of issued) {
    if (low !== null) chart.line([[week, low], [week, high]], GREEN).classList.add("issued");
    chart.dots([[week, median, numeral(median), isMissed]], GREEN);
  }
}

function drawCumulative(parent, running, unit) {
  const lines = running.curves.map(([, counts]) => cumulated(counts));
  const now = lines.at(-1);
  const tops = [...running.total, ...running.issued.map(([, , median, high]) => high ?? median)];
  const chart = plotSeasons(parent, running, unit, lines, say("Cases so far"), tops);
  // Only the total is projected. The way there follows the earlier seasons.
  const usual = now.map((_, week) => lines.slice(0, -1).reduce((sum, line) => sum + (line[week] ?? line.at(-1))[1], 1e-9 * week));
  const soFar = now[running.seen][1];
  const share = (week) => (usual[week] - usual[running.seen]) / (usual.at(-1) - usual[running.seen]);
  const edge = (at) => now.slice(running.seen).map(([week]) => [week, soFar + share(week) * (running.total[at] - soFar)]);
  chart.area([...edge(0), ...edge(4).reverse()], BLUE, 0.18);
  chart.area([...edge(1), ...edge(3).reverse()], BLUE, 0.3);
  chart.line(edge(2), BLUE, true);
  drawNow(chart, now.slice(0, running.seen + 1));
  drawIssued(chart, running.issued);
}
