// Draws release and due times: in a job's own row, and in the row that has them all.

// Above this many marks in view, the row of due times is crowded.
const MOST_MARKS = 60;

// A due time outside the view is marked at its edge.
const dueMark = (place) => Math.max(view.from, Math.min(view.from + view.span, dueOf(place)));

// A triangle, filled if the job is late. One at the view's edge points outward.
function drawDue(pen, place, at, y, size) {
  const outward = Math.sign(dueOf(place) - dueMark(place));
  const back = at - 2 * size * outward;
  const corners = outward
    ? [[at, y], [back, y - size], [back, y + size]]
    : [[at, y - size], [at - size, y + size - 1], [at + size, y + size - 1]];
  pen.globalAlpha = isFaded(place) ? 0.2 : 1;
  pen.lineWidth = 1;
  [pen.fillStyle, pen.strokeStyle] = lateBy(place) ? [LATE, LATE] : ["#fff", MUTED];
  pen.beginPath();
  for (const corner of corners) pen.lineTo(...corner);
  pen.closePath();
  pen.fill();
  pen.stroke();
}

// A job's row shows its release, its due time, and a line from there to its end if it is late.
function drawDates(pen, x, { job, bars }) {
  const [release, due] = [releaseOf(job), dueOf(job)];
  pen.globalAlpha = isFaded(job) ? 0.2 : 1;
  pen.fillStyle = LATE;
  if (lateBy(job)) pen.fillRect(x(due), view.row - 3, x(bars.at(-1)[2]) - x(due), 2);
  if (release > 0 && view.from <= release && release <= view.from + view.span) {
    pen.fillStyle = INK;
    pen.fillRect(x(release) - 2, 2, 2, view.row - 4);
    for (const y of [2, view.row - 4]) pen.fillRect(x(release), y, 4, 2);
  }
  if (due !== null) drawDue(pen, job, x(due), view.row - 6, 5);
}

function drawDueRow(pen, x, lane, width) {
  const byPixel = new Map();
  for (const place of lane.due) {
    const at = Math.round(x(dueOf(place)));
    if (!byPixel.has(at)) byPixel.set(at, []);
    byPixel.get(at).push(place);
  }
  // Each pixel gets one mark of each sort. Those of chosen jobs, and then of late ones, lie on top.
  // In a crowded row late marks would hide all others, so there they have a line of their own.
  const crowded = byPixel.size > MOST_MARKS;
  const rank = (place) => 2 * !isFaded(place) + (lateBy(place) > 0);
  for (const level of [0, 1, 2, 3])
    for (const [at, places] of byPixel) {
      const place = places.find((place) => rank(place) === level);
      if (place === undefined) continue;
      drawDue(pen, place, at, crowded && !lateBy(place) ? 15 : 7, crowded ? 3 : 5);
    }
  if (crowded || view.row < 26) return;
  pen.globalAlpha = 1;
  pen.fillStyle = MUTED;
  pen.font = "11px system-ui, sans-serif";
  const pixels = [...byPixel.keys()];
  pixels.forEach((at, index) => {
    const [place, ...others] = byPixel.get(at);
    const name = plan.numbered ? `${place + 1}` : plan.jobs[place];
    const label = others.length ? `${others.length + 1} jobs` : name;
    const size = pen.measureText(label).width + 2;
    const middle = Math.max(size / 2, Math.min(width - size / 2, at));
    // A label near two marks could be either's.
    const near = [pixels[index - 1], pixels[index + 1]].some((other) => Math.abs(other - middle) < size);
    if (!near) pen.fillText(label, middle, 20);
  });
}
