// Zoom, hover and search. Names reach the page through textContent alone, never as markup.

const [search, found, tip, pan, zoomIn, zoomOut, reset, order] = [
  "search", "found", "tip", "pan", "zoom-in", "zoom-out", "reset", "order",
].map((id) => document.getElementById(id));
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

// The bar under the pointer, or else one within two pixels of it.
function barAt(event, lane) {
  const time = view.from + across(event) * view.span;
  const reach = (2 * view.span) / axis.clientWidth;
  const next = firstBar(lane.bars, time);
  const distance = ([, start, end]) => Math.max(start - time, time - end, 0);
  const near = [lane.bars[next], lane.bars[next - 1]].filter((bar) => bar && distance(bar) <= reach);
  return near.sort((a, b) => distance(a) - distance(b))[0];
}

function point(event, lane) {
  const bar = lane && barAt(event, lane);
  const place = bar ? bar[0] : null;
  if (place !== view.pointed) {
    view.pointed = place;
    draw();
  }
  tip.hidden = !bar;
  if (!bar) return;
  const [, start, end] = bar;
  const lines = [
    plan.jobs[place],
    `Place ${place + 1} of ${plan.jobs.length}, on ${lane.name}`,
    `${moment(start)} to ${moment(end)}`,
    `Takes ${duration(end - start)}`,
  ];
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
canvases.forEach((canvas, row) => {
  const lane = plan.lanes[row];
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
      const bar = barAt(event, lane);
      const again = bar && view.chosen?.size === 1 && view.chosen.has(bar[0]);
      if (bar && !again) choose(bar[0]);
      else find();
      point(event, lane);
    }
    drag = null;
  };
  canvas.onpointercancel = () => (drag = null);
  // A finger leaves as soon as it is lifted, and its tip should stay.
  canvas.onpointerleave = (event) => event.pointerType === "touch" || point(event, null);
});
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
  view.chosen = query ? new Set(matches) : null;
  const listed = new Set((query ? matches : [...rows.keys()]).slice(0, order.dataset.listed));
  rows.forEach((row, place) => row.toggleAttribute("hidden", !listed.has(place)));
  if (!query) found.textContent = "";
  else if (!matches.length) found.textContent = "No job has that in its name";
  else found.textContent = `${matches.length} of ${rows.length} jobs. Enter zooms to each.`;
  draw();
}

function choose(place) {
  view.chosen = new Set([place]);
  found.textContent = `Place ${place + 1}: ${plan.jobs[place]}`;
  draw();
}

function goTo(place) {
  choose(place);
  const own = operations.filter((bar) => bar[0] === place);
  if (!own.length) return;
  const [start, end] = [own[0][1], own[own.length - 1][2]];
  const span = Math.max((end - start) * 1.5, narrowest);
  show((start + end - span) / 2, span);
}

search.oninput = find;
search.onkeydown = (event) => {
  if (event.key === "Enter" && matches.length) goTo(matches[visited++ % matches.length]);
};
order.tBodies[0].onclick = (event) => {
  goTo(event.target.closest("tr").sectionRowIndex);
  chart.closest("section").scrollIntoView();
};

new ResizeObserver(draw).observe(axis);
show(0, whole);
