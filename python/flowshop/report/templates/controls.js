// Zoom, hover and search. Names reach the page through textContent alone, never as markup.

const [search, found, tip, pan, zoomIn, zoomOut, reset, order] = [
  "search", "found", "tip", "pan", "zoom-in", "zoom-out", "reset", "order",
].map((id) => document.getElementById(id));
const [rowKind, pager, earlier, later] = ["rows", "pager", "earlier", "later"].map((id) =>
  document.getElementById(id),
);
const rows = [...order.tBodies[0].rows];
const operations = plan.lanes.flatMap((lane) => lane.bars);
const narrowest = operations.reduce(
  (least, [, start, end]) => (end > start ? Math.min(least, end - start) : least),
  whole / 4,
);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

function show(from, span) {
  view.span = clamp(span, narrowest, whole);
  view.from = clamp(from, 0, whole - view.span);
  const zoomed = view.span < whole;
  chart.classList.toggle("zoomed", zoomed);
  zoomOut.disabled = !zoomed;
  zoomIn.disabled = view.span <= narrowest;
  pan.value = zoomed ? view.from / (whole - view.span) : 0;
  view.pointed = null;
  tip.hidden = true;
  draw();
}

// `anchor` is the share of the chart's width that stays where it is.
function zoom(factor, anchor = 0.5) {
  const span = clamp(view.span / factor, narrowest, whole);
  show(view.from + (view.span - span) * anchor, span);
}

function across(event) {
  const box = axis.getBoundingClientRect();
  return (event.clientX - box.left) / box.width;
}

zoomIn.onclick = () => zoom(2);
zoomOut.onclick = () => zoom(0.5);
reset.onclick = () => {
  search.value = "";
  find();
  show(0, whole);
};
pan.oninput = () => show(pan.value * (whole - view.span), view.span);
chart.ondblclick = (event) => event.target.matches("canvas") && zoom(2, across(event));
chart.addEventListener(
  "wheel",
  (event) => {
    // The plain wheel is left to scroll the page.
    if (event.ctrlKey || event.metaKey) zoom(2 ** clamp(-event.deltaY / 100, -1, 1), across(event));
    else if (Math.abs(event.deltaX) > Math.abs(event.deltaY))
      show(view.from + (view.span * event.deltaX) / axis.clientWidth, view.span);
    else return;
    event.preventDefault();
  },
  { passive: false },
);
chart.onkeydown = (event) => {
  const action = {
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    ArrowLeft: () => show(view.from - view.span / 5, view.span),
    ArrowRight: () => show(view.from + view.span / 5, view.span),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

// What the pointer is on.
function target(event, lane) {
  const pixel = view.span / axis.clientWidth;
  return lane && thingAt(lane, view.from + across(event) * view.span, pixel);
}

function point(event, lane) {
  const thing = target(event, lane);
  const place = thing?.place ?? null;
  if (place !== view.pointed) {
    view.pointed = place;
    draw();
  }
  tip.hidden = !thing;
  if (!thing) return;
  const { lines } = thing;
  tip.replaceChildren(
    ...lines.map((line) => Object.assign(document.createElement("div"), { textContent: line })),
  );
  const { clientWidth } = document.documentElement;
  // Above the pointer, the tip leaves the job's later stages in sight.
  const below = event.clientY < tip.offsetHeight + 16;
  tip.style.left = `${clamp(event.clientX + 14, 4, clientWidth - tip.offsetWidth - 4)}px`;
  tip.style.top = `${event.clientY + (below ? 18 : -12 - tip.offsetHeight)}px`;
}

let drag = null;
function listen(lane) {
  const { canvas } = lane;
  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    drag = { x: event.clientX, from: view.from, moved: false };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (drag && Math.abs(event.clientX - drag.x) > 3) drag.moved = true;
    if (!drag?.moved) return point(event, lane);
    show(drag.from - ((event.clientX - drag.x) / axis.clientWidth) * view.span, view.span);
  };
  canvas.onpointerup = (event) => {
    if (drag && !drag.moved) {
      const place = target(event, lane)?.place ?? null;
      const again = view.chosen?.size === 1 && view.chosen.has(place);
      if (place !== null && !again) choose(place);
      else unchoose();
      point(event, lane);
    }
    drag = null;
  };
  canvas.onpointercancel = () => (drag = null);
  // A finger leaves as soon as it is lifted, and its tip should stay.
  canvas.onpointerleave = (event) => event.pointerType === "touch" || point(event, null);
}
window.addEventListener("scroll", () => (tip.hidden = true));

// Search ignores letter case and accents.
const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase().trim();
const searchable = plan.jobs.map(folded);
let matches = [];
let visited = 0;

function find() {
  const query = folded(search.value);
  matches = query ? [...searchable.keys()].filter((place) => searchable[place].includes(query)) : [];
  // "J1" should lead to J1 before J10.
  matches.sort((a, b) => (searchable[b] === query) - (searchable[a] === query));
  visited = 0;
  const listed = new Set((query ? matches : [...rows.keys()]).slice(0, order.dataset.listed));
  rows.forEach((row, place) => row.toggleAttribute("hidden", !listed.has(place)));
  if (view.byJob) turnTo(0);
  unchoose();
}

// Go back from one chosen job to all that the search finds.
function unchoose() {
  const query = folded(search.value);
  view.chosen = query ? new Set(matches) : null;
  if (!query) found.textContent = "";
  else if (!matches.length) found.textContent = "No job has that in its name";
  else found.textContent = `${matches.length} of ${rows.length} jobs. Enter zooms to each.`;
  draw();
}

// A canvas for each of thousands of jobs would be slow, so their rows come a page at a time.
const PAGE = 60;
let firstRow = 0;

function listedJobs() {
  const places = folded(search.value) ? [...matches].sort((a, b) => a - b) : [...rows.keys()];
  return rowKind.value === "late" ? places.filter(lateBy) : places;
}

function layOut(first) {
  view.byJob = rowKind.value !== "machines";
  const places = view.byJob ? listedJobs() : [];
  const last = Math.min(first + PAGE, places.length);
  firstRow = first;
  setLanes(view.byJob ? places.slice(first, last).map(jobLane) : machineLanes);
  view.lanes.forEach(listen);
  pager.hidden = places.length <= PAGE;
  pager.firstElementChild.textContent = `Rows ${first + 1} to ${last} of ${places.length}`;
  earlier.disabled = first === 0;
  later.disabled = last === places.length;
  for (const entry of document.querySelectorAll("#marks [data-kind]")) {
    const { kind } = entry.dataset;
    entry.hidden = kind === "release" ? !view.byJob : view.byJob && !JOB_KINDS.includes(kind);
  }
}

// Lay out a page of rows, and zoom to its jobs if there are other pages.
function turnTo(first) {
  layOut(first);
  if (pager.hidden) return show(0, whole);
  const times = view.lanes.flatMap((lane) => lane.bars.flatMap(([, start, end]) => [start, end]));
  if (times.length) showAround(Math.min(...times), Math.max(...times), 1.1);
  else show(0, whole);
}

function showAround(start, end, factor) {
  const span = Math.max((end - start) * factor, narrowest);
  show((start + end - span) / 2, span);
}

function choose(place) {
  view.chosen = new Set([place]);
  found.textContent = `Place ${place + 1}: ${plan.jobs[place]}`;
  draw();
}

function goTo(place) {
  if (view.byJob) {
    if (!listedJobs().includes(place)) rowKind.value = "jobs";
    layOut(Math.floor(Math.max(listedJobs().indexOf(place), 0) / PAGE) * PAGE);
  }
  choose(place);
  const own = visits[place];
  if (own.length) showAround(own[0][1], own[own.length - 1][2], 1.5);
}

rowKind.onchange = () => turnTo(0);
earlier.onclick = () => turnTo(firstRow - PAGE);
later.onclick = () => turnTo(firstRow + PAGE);
search.oninput = find;
search.onkeydown = (event) => {
  if (event.key === "Enter" && matches.length) goTo(matches[visited++ % matches.length]);
};
order.tBodies[0].onclick = (event) => {
  goTo(event.target.closest("tr").sectionRowIndex);
  chart.closest("section").scrollIntoView();
};

new ResizeObserver(draw).observe(axis);
turnTo(0);
