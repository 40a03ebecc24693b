// The chart's rows: one for each machine and one for the due times, or one for each job.
//
// A row has `bars` and, by kind, the rules' spans. Each is [place, start, end], in order of time.
// `due` lists the jobs whose due times it marks.

const looks = plan.looks ?? {};
// The kinds of span that belong to a job rather than to a machine.
const JOB_KINDS = ["blocked", "pause"];

const releaseOf = (place) => plan.dates?.[place][0] ?? 0;
const dueOf = (place) => plan.dates?.[place][1] ?? null;
const lateBy = (place) => plan.dates?.[place][2] ?? 0;

function colourOf(place) {
  const group = plan.families ? plan.family_of[place] : Math.floor(place / plan.batch);
  return plan.colours[group % plan.colours.length];
}

// Every span learns its machine's name, as a fourth item, and joins its job's list.
function byJob(kind) {
  const lists = plan.jobs.map(() => []);
  for (const lane of plan.lanes)
    for (const span of lane[kind] ?? []) {
      span.push(lane.name);
      lists[span[0]].push(span);
    }
  return lists;
}
const visits = byJob("bars");
const jobSpans = Object.fromEntries(JOB_KINDS.map((kind) => [kind, byJob(kind)]));

const machineLanes = plan.lanes.map((lane, row) => ({
  ...lane,
  due: [],
  classes: { bottleneck: row === plan.bottleneck, "opens-stage": plan.stage_openers.includes(row) },
}));
const everDue = [...plan.jobs.keys()].filter((place) => dueOf(place) !== null);
if (everDue.length) {
  const due = everDue.sort((a, b) => dueOf(a) - dueOf(b));
  const classes = { quiet: true, "opens-stage": true };
  machineLanes.push({ name: "Due", bars: [], due, onlyDue: true, classes });
}

function jobLane(place) {
  return {
    name: plan.numbered ? `${place + 1}. ${plan.jobs[place]}` : plan.jobs[place],
    job: place,
    bars: visits[place],
    ...Object.fromEntries(JOB_KINDS.map((kind) => [kind, jobSpans[kind][place]])),
    due: dueOf(place) === null ? [] : [place],
    classes: { late: lateBy(place) > 0 },
  };
}

// An operation as the [start, end] of each piece of work between its pauses.
function pieces([place, start, end]) {
  const edges = [start];
  for (const [, from, to] of jobSpans.pause[place]) if (start <= from && to <= end) edges.push(from, to);
  edges.push(end);
  return Array.from({ length: edges.length / 2 }, (_, k) => [edges[2 * k], edges[2 * k + 1]]);
}

// The index of the first span that ends at or after `time`.
function firstSpan(spans, time) {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle][2] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
