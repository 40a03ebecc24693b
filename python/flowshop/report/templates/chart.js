// Draws the part of the plan that is in view, on a canvas for each row.

const chart = document.getElementById("chart");
const axis = document.getElementById("axis");
const whole = plan.makespan || 1;
const shade = (name) => getComputedStyle(chart).getPropertyValue(`--${name}`);
const [INK, MUTED, LANE, RULE, LATE] = ["ink", "muted", "lane", "rule", "late"].map(shade);

// Jobs are known by their place in the order. `chosen` is a set of places, or null for all.
// `row` is a row's height in pixels, and `inset` the space above and below its bars.
const view = { from: 0, span: whole, chosen: null, pointed: null, lanes: [], byJob: false };

axis.classList.toggle("dated", plan.clock !== null);

function setLanes(lanes) {
  view.lanes = lanes;
  view.row = view.byJob ? 24 : Math.round(Math.max(20, Math.min(52, 420 / lanes.length)));
  view.inset = view.row > 30 || everDue.length ? 4 : 2;
  chart.style.setProperty("--row", `${view.row}px`);
  chart.style.setProperty("--lines", view.row < 32 ? 1 : 2);
  const make = (tag, fields) => Object.assign(document.createElement(tag), fields);
  const cells = lanes.flatMap((lane) => {
    const name = make("div", { className: "machine", title: lane.name });
    name.append(make("span", { textContent: lane.name }));
    for (const [style, on] of Object.entries(lane.classes)) name.classList.toggle(style, on);
    const [count, noun] = lane.onlyDue ? [lane.due.length, "job"] : [lane.bars.length, "operation"];
    const ariaLabel = `${lane.name}: ${count} ${noun}${count === 1 ? "" : "s"}`;
    lane.canvas = make("canvas", { role: "img", ariaLabel });
    lane.canvas.classList.toggle("opens-stage", name.matches(".opens-stage"));
    return [name, lane.canvas];
  });
  document.getElementById("lanes").replaceChildren(...cells);
}

const isFaded = (place) => place >= 0 && view.chosen?.has(place) === false && place !== view.pointed;

function inView(spans, visit) {
  for (let index = firstSpan(spans, view.from); index < spans.length; index++) {
    if (spans[index][1] > view.from + view.span) break;
    visit(spans[index], index);
  }
}

function hatched({ fill, hatch }) {
  const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
  const pen = tile.getContext("2d");
  pen.fillStyle = fill;
  pen.fillRect(0, 0, 6, 6);
  pen.fillStyle = hatch;
  for (let k = 0; k < 6; k++) pen.fillRect(k, 5 - k, 1, 1);
  return pen.createPattern(tile, "repeat");
}
for (const look of Object.values(looks)) look.paint = look.hatch ? hatched(look) : look.fill;

function drawSpans(pen, x, lane) {
  for (const [kind, look] of Object.entries(looks)) {
    const height = Math.round(view.row * look.height);
    inView(lane[kind] ?? [], ([place, start, end]) => {
      pen.globalAlpha = isFaded(place) ? 0.2 : 1;
      pen.fillStyle = kind === "pause" ? colourOf(place)[0] : look.paint;
      pen.fillRect(x(start), (view.row - height) >> 1, x(end) - x(start), height);
    });
  }
}

function barLabel(pen, [place, , , machine], room) {
  const name = plan.jobs[place];
  const ofJob = plan.numbered ? [`${place + 1}. ${name}`, String(place + 1)] : [name];
  return (view.byJob ? [machine] : ofJob).find((text) => pen.measureText(text).width <= room) ?? "";
}

function drawBar(pen, x, bar, odd) {
  const [place, start, end] = bar;
  const [fill, ink, twin] = colourOf(place);
  const [faded, crowded] = [isFaded(place), plan.batch > 1 && !view.byJob];
  let [labelAt, room] = [0, 0];
  pen.globalAlpha = faded ? 0.2 : 1;
  for (const [from, to] of pieces(bar)) {
    // Alone in its row, a bar thinner than a pixel must still show.
    const least = view.byJob && from < to && to > view.from ? 1 : 0;
    const [left, full] = [x(from), Math.max(x(to) - x(from), least)];
    // In a crowded chart, gaps between bars would look like idle time.
    const size = full > (crowded ? 24 : 4) ? full - 1 : full;
    pen.fillStyle = crowded && odd ? twin : fill;
    pen.fillRect(left, view.inset, size, view.row - 2 * view.inset);
    pen.fillStyle = LATE;
    if (lateBy(place) && !view.byJob) pen.fillRect(left, view.row - 3, full, 2);
    if (size > room) [labelAt, room] = [left + size / 2, size];
  }
  if (room < 10) return;
  pen.globalAlpha = faded ? 0.65 : 1;
  pen.fillStyle = faded ? INK : ink;
  pen.fillText(barLabel(pen, bar, room - 2), labelAt, view.row / 2 + 1);
}

// An outline shows a job without relying on colour, however thin its bars are.
function drawOutlines(pen, x, lane) {
  const few = view.chosen?.size <= (view.byJob ? 1 : 30);
  const picked = (place) => place === view.pointed || (few && view.chosen.has(place));
  pen.strokeStyle = INK;
  inView(lane.bars, ([place, start, end]) => {
    if (!picked(place)) return;
    pen.lineWidth = place === view.pointed ? 2 : 1.5;
    const height = view.row - 2 * view.inset + 2;
    pen.strokeRect(x(start), view.inset - 1, Math.max(x(end) - x(start), 1), height);
  });
  // The due time of the one job in question runs through all machines.
  const place = view.pointed ?? (view.chosen?.size === 1 ? [...view.chosen][0] : null);
  if (view.byJob || place === null || dueOf(place) !== dueMark(place)) return;
  pen.fillStyle = lateBy(place) ? LATE : INK;
  for (let y = 0; y < view.row; y += 6) pen.fillRect(x(dueOf(place)) - 1, y, 2, 4);
}

// A replan changed nothing that began to the left of this line.
function drawNow(pen, x) {
  if (!(view.from <= plan.now && plan.now <= view.from + view.span)) return;
  pen.globalAlpha = 1;
  pen.fillStyle = INK;
  pen.fillRect(x(plan.now) - 1, 0, 2, view.row);
}

function drawLane(lane, width, times) {
  const ratio = window.devicePixelRatio;
  lane.canvas.width = Math.round(width * ratio);
  lane.canvas.height = Math.round(view.row * ratio);
  const pen = lane.canvas.getContext("2d");
  pen.scale(ratio, ratio);
  // Whole device pixels leave no seams between thin bars.
  const x = (time) => {
    const exact = ((time - view.from) / view.span) * width;
    return Math.round(Math.max(0, Math.min(width, exact)) * ratio) / ratio;
  };
  pen.fillStyle = LANE;
  if (!lane.onlyDue) pen.fillRect(0, view.inset, width, view.row - 2 * view.inset);
  pen.fillStyle = RULE;
  for (const time of times) pen.fillRect(x(time), 0, 1, view.row);
  pen.font = "12px system-ui, sans-serif";
  pen.textAlign = "center";
  pen.textBaseline = "middle";

  drawSpans(pen, x, lane);
  inView(lane.bars, (bar, index) => drawBar(pen, x, bar, index % 2));
  pen.globalAlpha = 1;
  drawOutlines(pen, x, lane);
  if (view.byJob) drawDates(pen, x, lane);
  if (lane.onlyDue) drawDueRow(pen, x, lane, width);
  drawNow(pen, x);
}

function draw() {
  const width = axis.getBoundingClientRect().width;
  const ticks = marks(view.from, view.from + view.span, Math.max(2, width / 85));
  axis.replaceChildren(
    ...ticks.map(({ time, label }) => {
      const mark = document.createElement("span");
      mark.textContent = label;
      mark.style.left = `${((time - view.from) / view.span) * 100}%`;
      return mark;
    }),
  );
  const times = ticks.map(({ time }) => time);
  for (const lane of view.lanes) drawLane(lane, width, times);
}
