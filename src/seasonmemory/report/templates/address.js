// The address decides what is shown: `#analysis=NAME&region=NAME&m=2`, or the id of any element, such as `#analysis-2`.
const VIEWS = [...document.querySelectorAll(".view")];
const REPORT_TITLE = document.title;
// By the address that was left: the link that was followed from it.
const followed = new Map();

function addressOf(analysis, region, m) {
  const parts = Object.entries({ analysis, region, m }).filter(([, value]) => value !== null);
  return "#" + parts.map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&");
}

function askedFor() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const name = parts.get("analysis");
  const named = name === null ? document.getElementById([...parts.keys()][0]) : VIEWS.find((view) => view.dataset.name === name);
  const target = named ?? VIEWS[0];
  const view = target.closest(".view");
  return { target, views: view ? [view] : VIEWS, region: parts.get("region"), m: Number(parts.get("m")) || null };
}

function show() {
  const asked = askedFor();
  const [first] = asked.views;
  const isEverything = !asked.target.closest(".view");
  document.querySelector("main").classList.toggle("everything", isEverything);
  for (const view of VIEWS) view.classList.toggle("open", asked.views.includes(view));
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.dataset.view === (isEverything ? "everything" : first.id) ? "page" : null;
  }
  for (const view of asked.views) showView(view, asked);
  const heading = first === VIEWS[0] ? null : first.querySelector(asked.region ? ".detail h3" : "h2");
  document.title = [heading?.textContent, REPORT_TITLE].filter(Boolean).join(" – ");
  for (const back of first.querySelectorAll(".back")) {
    back.hidden = !history.state?.back;
    back.textContent = `← ${history.state?.back?.label ?? ""}`;
  }
  return asked;
}

// On a region's name and verdict, if the address names one.
function land({ target, region }) {
  const place = (region !== null && target.querySelector(".detail")) || target;
  place.querySelector("h2, h3")?.focus({ preventScroll: true });
  if (place.matches(".view, main")) scrollTo(0, 0);
  else place.scrollIntoView();
}

function arrive() {
  const asked = show();
  const scroll = history.state?.scroll;
  if (scroll === undefined) return land(asked);
  followed.get(location.hash)?.focus();
  scrollTo(0, scroll);
}

function leaveFor(address, state) {
  history.replaceState({ ...history.state, scroll: scrollY }, "");
  history.pushState(state, "", address);
}

// From a list within the view, which stays where it is. The way back grows by a step.
function choose(address) {
  const back = history.state?.back;
  followed.delete(location.hash);
  leaveFor(address, { back: back && { ...back, steps: back.steps + 1 } });
  show();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest('a[href^="#"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.matches(".back")) return history.go(-history.state.back.steps);
  const label = link.closest("[data-back]")?.dataset.back;
  followed.set(location.hash, link);
  leaveFor(link.getAttribute("href"), { back: label && { label, steps: 1 } });
  arrive();
});

let shownWidth = document.body.clientWidth;
addEventListener("resize", () => {
  if (shownWidth !== document.body.clientWidth) show();
  shownWidth = document.body.clientWidth;
});
history.scrollRestoration = "manual";
addEventListener("popstate", arrive);
if (location.hash) land(show());
else show();
