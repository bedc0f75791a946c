// A grid, map or table is one stop for the Tab key. The arrow keys move within it.
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ASIDE = 8; // how much a step to the side counts, against one in the direction asked for

function centre(node) {
  const box = node.getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

// The nearest link that lies that way on the screen.
function neighbourOnScreen(links, from, [across, down]) {
  const [x, y] = centre(from);
  let best = { link: null, distance: Infinity };
  for (const link of links) {
    const [linkX, linkY] = centre(link);
    const ahead = (linkX - x) * across + (linkY - y) * down;
    const distance = ahead + ASIDE * Math.abs((linkX - x) * down + (linkY - y) * across);
    if (ahead > 1 && distance < best.distance) best = { link, distance };
  }
  return best.link;
}

// The next link in its row or its column. The screen would mislead, as the first column stays while the others scroll.
function neighbourInTable(_, from, [across, down]) {
  const cell = from.closest("td, th");
  const rows = [...cell.closest("tbody").rows];
  let row = rows.indexOf(cell.parentElement) + down;
  let column = cell.cellIndex + across;
  for (; rows[row]?.cells[column]; row += down, column += across) {
    const link = rows[row].cells[column].querySelector("a");
    if (link) return link;
  }
  return null;
}

function makeOneStop(container, stop = container.querySelector("a")) {
  for (const link of container.querySelectorAll("a")) link.tabIndex = link === stop ? 0 : -1;
}

function takeArrowKeys(container, neighbour) {
  makeOneStop(container);
  container.addEventListener("focusin", ({ target }) => makeOneStop(container, target));
  container.addEventListener("keydown", (event) => {
    if (event.altKey || event.metaKey) return; // with an arrow, these are Back and Forward
    const row = event.target.closest("tr");
    const within = row?.querySelectorAll("a").length > 1 && !event.ctrlKey ? row : container;
    const links = [...within.querySelectorAll("a")];
    const ends = { Home: links[0], End: links.at(-1) };
    if (!(event.key in STEPS || event.key in ends)) return;
    event.preventDefault();
    (ends[event.key] ?? neighbour(links, event.target, STEPS[event.key]))?.focus();
  });
}
