"use strict";
// The plan's times as text, and the marks on the time axis.

const plan = JSON.parse(document.getElementById("plan").textContent);
const DAY = 86400;
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800].concat(
  [1, 2, 3, 6, 12].map((hours) => hours * 3600),
  [1, 2, 7, 14, 28].map((days) => days * DAY),
);

function plain(time) {
  return String(Number(time.toFixed(6)));
}

function duration(time) {
  const text = plain(time);
  return plan.unit ? `${text} ${text === "1" ? plan.unit.slice(0, -1) : plan.unit}` : text;
}

// The wall clock is read as UTC throughout, so the reader's own time zone changes nothing.
function wallDate(time) {
  const { origin, unit, shifts } = plan.clock;
  const second = Math.round(time * unit * 1000) / 1000;
  const shift = shifts.reduce((last, [from, by]) => (from <= second ? by : last), 0);
  return new Date(Math.round((origin + second + shift) * 1000));
}

function timeOfDay(date) {
  return date.toISOString().slice(11, 23).replace(/(:00)?\.000$/, "");
}

function moment(time) {
  if (!plan.clock) return plain(time);
  const date = wallDate(time);
  return `${date.toISOString().slice(0, 10)} ${timeOfDay(date)}`;
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least) ?? least;
}

function multiples(step, from, to) {
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

// At most about `most` marks at round times, each with its label.
function marks(from, to, most) {
  if (!plan.clock) {
    const times = multiples(Math.max(roundStep((to - from) / most), 1e-6), from, to);
    return times.map((time) => ({ time, label: plain(time) }));
  }
  const { unit } = plan.clock;
  const least = Math.max(((to - from) * unit) / most, 0.001);
  const step =
    least < 0.5
      ? roundStep(least)
      : (CLOCK_STEPS.find((step) => step >= least) ?? roundStep(least / DAY) * DAY);
  const first = wallDate(from) / 1000;
  let lastDay;
  return multiples(step, first, first + (to - from) * unit).map((second) => {
    const time = from + (second - first) / unit;
    const date = wallDate(time);
    const [weekday, ...parts] = date.toUTCString().replace(",", "").split(" ");
    const day = `${weekday} ${parts[0]} ${parts[1]}`;
    const newDay = day !== lastDay;
    lastDay = day;
    if (step >= DAY) return { time, label: `${day}\n${parts[2]}` };
    return { time, label: timeOfDay(date) + (newDay ? `\n${day}` : "") };
  });
}
