// Draws the part of the plan that is in view, on a canvas for each machine.

const chart = document.getElementById("chart");
const axis = document.getElementById("axis");
const canvases = [...chart.querySelectorAll("canvas")];
const whole = plan.makespan || 1;
const shade = (name) => getComputedStyle(chart).getPropertyValue(`--${name}`);
const [INK, LANE, RULE] = ["ink", "lane", "rule"].map(shade);
const ROW = Math.round(Math.max(20, Math.min(52, 420 / canvases.length)));
const INSET = ROW > 30 ? 4 : 2;

// Jobs are known by their place in the order. `chosen` is a set of places, or null for all.
const view = { from: 0, span: whole, chosen: null, pointed: null };

chart.style.setProperty("--row", `${ROW}px`);
chart.style.setProperty("--lines", ROW < 32 ? 1 : 2);
axis.classList.toggle("dated", plan.clock !== null);

// The index of a lane's first bar that ends at or after `time`.
function firstBar(bars, time) {
  let [low, high] = [0, bars.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (bars[middle][2] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function barLabel(pen, place, room) {
  const name = plan.jobs[place];
  const fits = (text) => pen.measureText(text).width <= room;
  if (!plan.numbered) return fits(name) ? name : "";
  const labels = [`${place + 1}. ${name}`, String(place + 1)];
  return labels.find(fits) ?? "";
}

function drawLane(canvas, bars, width, times) {
  const ratio = window.devicePixelRatio;
  canvas.width = Math.round(width * ratio);
  canvas.height = Math.round(ROW * ratio);
  const pen = canvas.getContext("2d");
  pen.scale(ratio, ratio);
  // Whole device pixels leave no seams between thin bars.
  const x = (time) => {
    const exact = ((time - view.from) / view.span) * width;
    return Math.round(Math.max(0, Math.min(width, exact)) * ratio) / ratio;
  };
  const height = ROW - 2 * INSET;
  pen.fillStyle = LANE;
  pen.fillRect(0, INSET, width, height);
  pen.fillStyle = RULE;
  for (const time of times) pen.fillRect(x(time), 0, 1, ROW);
  pen.font = "12px system-ui, sans-serif";
  pen.textAlign = "center";
  pen.textBaseline = "middle";

  const drawBar = ([place, start, end], odd, faded) => {
    const [fill, ink, twin] = plan.colours[Math.floor(place / plan.batch) % plan.colours.length];
    const [left, full] = [x(start), x(end) - x(start)];
    // In a crowded chart, gaps between bars would look like idle time.
    const size = full > (plan.batch > 1 ? 24 : 4) ? full - 1 : full;
    pen.globalAlpha = faded ? 0.2 : 1;
    pen.fillStyle = plan.batch > 1 && odd ? twin : fill;
    pen.fillRect(left, INSET, size, height);
    if (size < 10) return;
    pen.globalAlpha = faded ? 0.65 : 1;
    pen.fillStyle = faded ? INK : ink;
    pen.fillText(barLabel(pen, place, size - 2), left + size / 2, ROW / 2 + 1);
  };
  const outlined = [];
  for (let index = firstBar(bars, view.from); index < bars.length; index++) {
    const bar = bars[index];
    if (bar[1] > view.from + view.span) break;
    const chosen = view.chosen?.has(bar[0]);
    drawBar(bar, index % 2, chosen === false && bar[0] !== view.pointed);
    if (bar[0] === view.pointed || chosen) outlined.push(bar);
  }
  // An outline shows a job without relying on colour, however thin its bars are.
  pen.globalAlpha = 1;
  pen.strokeStyle = INK;
  for (const [place, start, end] of outlined) {
    if (place !== view.pointed && view.chosen.size > 30) continue;
    pen.lineWidth = place === view.pointed ? 2 : 1.5;
    pen.strokeRect(x(start), INSET - 1, Math.max(x(end) - x(start), 1), height + 2);
  }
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
  canvases.forEach((canvas, row) => drawLane(canvas, plan.lanes[row].bars, width, times));
}
