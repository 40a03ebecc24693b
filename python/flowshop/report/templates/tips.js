// What lies at a time in a row: its job's `place`, if it has one, and the `lines` of its tip.

const MOST_NAMED = 8;
const during = ([, start, end]) => `${moment(start)} to ${moment(end)}`;
const verdict = (place) => (lateBy(place) ? `late by ${duration(lateBy(place))}` : "on time");

function aboutJob(place) {
  return [
    plan.families && `Family: ${plan.families[plan.family_of[place]]}`,
    releaseOf(place) > 0 && `Released ${moment(releaseOf(place))}`,
    dueOf(place) !== null && `Due ${moment(dueOf(place))}: ${verdict(place)}`,
  ].filter(Boolean);
}

function aboutBar(bar) {
  const [place, start, end, machine] = bar;
  const parts = pieces(bar);
  const work = parts.reduce((sum, [from, to]) => sum + to - from, 0);
  const pause = parts.length > 1 ? `, and pauses for ${duration(end - start - work)}` : "";
  const lines = [
    plan.jobs[place],
    `Place ${place + 1} of ${plan.jobs.length}, on ${machine}`,
    during(bar),
    `Takes ${duration(work)}${pause}`,
  ];
  return { place, lines: [...lines, ...aboutJob(place)] };
}

function aboutSpan(kind, span, lane) {
  const [place, , , machine = lane.name] = span;
  const job = place < 0 ? null : plan.jobs[place];
  const where = {
    changeover: `On ${machine}, before ${job}`,
    blocked: `${job} cannot leave ${machine}`,
  }[kind];
  const lines = [looks[kind].label, where ?? `On ${machine}`, during(span)];
  return { place: job === null ? null : place, lines };
}

// The due times that are marked nearest to `time`. Many jobs may share one.
function aboutDue(lane, time, reach) {
  const distance = (place) => Math.abs(dueMark(place) - time);
  const near = lane.due.filter((place) => distance(place) <= reach);
  if (!near.length) return null;
  const least = near.reduce((least, place) => Math.min(least, distance(place)), reach);
  const places = near.filter((place) => distance(place) === least);
  const [place] = places.sort((a, b) => lateBy(b) - lateBy(a));
  if (places.length === 1) return { place, lines: [plan.jobs[place], ...aboutJob(place)] };
  const line = (place) => `${plan.jobs[place]}, due ${moment(dueOf(place))}: ${verdict(place)}`;
  const more = places.length > MOST_NAMED ? [`and ${places.length - MOST_NAMED} more`] : [];
  const lines = [`${places.length} jobs are due`, ...places.slice(0, MOST_NAMED).map(line), ...more];
  return { place: null, lines };
}

function spanAt(spans, time, reach) {
  const next = firstSpan(spans, time);
  const distance = ([, start, end]) => Math.max(start - time, time - end, 0);
  const near = [spans[next], spans[next - 1]].filter((span) => span && distance(span) <= reach);
  return near.sort((a, b) => distance(a) - distance(b))[0];
}

// What is right under the pointer, or else within a few pixels of it. `pixel` is the time of one.
function thingAt(lane, time, pixel) {
  for (const reach of [0, 2 * pixel]) {
    const bar = spanAt(lane.bars, time, reach);
    if (bar) return aboutBar(bar);
    for (const kind of Object.keys(looks).reverse()) {
      const span = spanAt(lane[kind] ?? [], time, reach);
      if (span) return aboutSpan(kind, span, lane);
    }
  }
  const release = view.byJob ? releaseOf(lane.job) : 0;
  if (release > 0 && Math.abs(release - time) <= 6 * pixel)
    return { place: lane.job, lines: [plan.jobs[lane.job], ...aboutJob(lane.job)] };
  return aboutDue(lane, time, 12 * pixel);
}
