"""Every rule and aim in CP-SAT, for the plants of `random_plants`. It reads only their dicts.

Each machine has a clock that counts its working time, on which work and changeovers are lengths.
"""

from fractions import Fraction
from itertools import groupby, pairwise, permutations
from math import floor, lcm
from typing import NamedTuple

from ortools.sat.python import cp_model

from tests.support.ruled_shops import tiers


class Optimum(NamedTuple):
    """The least value, and a plan that has it: job, stage, machine from 0, start and end."""

    value: int | Fraction
    plan: list


def optimum(shop, horizon, restrict=None):
    """Return the best of the plans that end by `horizon`, or None if there is none.

    `restrict` is given the plant, to add constraints.
    """
    plant, solver = _Plant(shop, horizon), cp_model.CpSolver()
    if restrict:
        restrict(plant)
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    solver.parameters.cp_model_probing_level = 0
    status = solver.solve(plant.model)
    if status == cp_model.INFEASIBLE:
        return None
    assert status == cp_model.OPTIMAL, solver.status_name(status)
    plan = [
        (job, stage, k, solver.value(plant.start[job, stage]), solver.value(plant.end[job, stage]))
        for (job, stage, k), chosen in plant.chosen.items()
        if solver.value(chosen)
    ]
    value = round(solver.objective_value)
    return Optimum(value if plant.scale == 1 else Fraction(value, plant.scale), plan)


class _Plant:
    def __init__(self, shop, horizon):
        self.shop, self.horizon, self.model = shop, horizon, cp_model.CpModel()
        self.jobs = range(len(shop["times"]))
        self.families = shop.get("families") or [f"J{job + 1}" for job in self.jobs]
        self.start, self.end, self.leaves, self.arrives = {}, {}, {}, {}
        self.begins = {}
        self.onward, self.chosen, self.job_ends, self.preparations = {}, {}, {}, []
        for job in self.jobs:
            self._add_route(job)
        lines = [stage.get("machines", 1) for stage in shop["stages"]]
        lines = [line if isinstance(line, list) else [{}] * line for line in lines]
        one_order = not shop.get("overtaking") and all(len(line) == 1 for line in lines)
        self.ranks = one_order and [
            self.model.new_int_var(0, len(self.jobs), "") for _ in self.jobs
        ]
        for stage, line in enumerate(lines):
            labels = shop.get("dedicated", {}).get(stage) or [None for _ in self.jobs]
            for label in dict.fromkeys(labels):
                jobs = [j for j in self.jobs if labels[j] == label and (j, stage) in self.start]
                self._add_station(stage, line, jobs)
        for aim, most in shop.get("at_most", {}).items():
            self.model.add(self._aim(aim) <= floor(most))
        weights = tiers(shop)[0]
        self.scale = lcm(*(weight.denominator for weight in weights.values()))
        self.model.minimize(sum(int(w * self.scale) * self._aim(a) for a, w in weights.items()))

    def _time(self):
        return self.model.new_int_var(0, self.horizon, "")

    def _release(self, job):
        return max(_of(self.shop, "release", job, 0), 0)

    def _add_route(self, job):
        route = [(job, k) for k, time in enumerate(self.shop["times"][job]) if time is not None]
        arrival = self._release(job)
        for visit in route:
            self.start[visit], self.arrives[visit] = self._time(), arrival
            self.leaves[visit] = self.end[visit] = self.job_ends[job] = self._time()
            self.model.add(self.start[visit] >= arrival)
            arrival = self.end[visit] + _of(self.shop["stages"][visit[1]], "min_wait", job, 0)
        for visit, onward in pairwise(route):
            self.onward[visit] = self.start[onward]
            most = _of(self.shop["stages"][visit[1]], "max_wait", job, self.horizon)
            self.model.add(self.start[onward] - self.end[visit] <= most)

    def _add_station(self, stage, line, jobs):
        model, places = self.model, self.shop["stages"][stage].get("buffer")
        if places is not None:
            stays = []
            for visit in self.onward.keys() & {(job, stage) for job in jobs}:
                self.leaves[visit] = leaves = self._time()
                model.add(leaves >= self.end[visit])
                stays.append(model.new_interval_var(leaves, self._time(), self.onward[visit], ""))
                if not places:
                    model.add(leaves == self.onward[visit])
            if places:
                model.add_cumulative(stays, [1] * len(stays), places)
        for index, machine in enumerate(line):
            self._add_machine(stage, index, machine, jobs)
        for job in jobs:
            choices = (self.chosen.get((job, stage, index), False) for index in range(len(line)))
            model.add_exactly_one(choices)

    def _add_machine(self, stage, index, machine, jobs):
        model, rules = self.model, self.shop["stages"][stage] | machine
        windows = self._windows(self.shop["stages"][stage], machine)
        times = machine.get("times") or [row[stage] for row in self.shop["times"]]
        jobs = [job for job in jobs if times[job] is not None]
        arcs, begins, lengths = [(0, 0, model.new_bool_var(""))], {}, {}

        def follows(previous, job, changeover):
            arc = model.new_bool_var("")
            arcs.append((previous + 1, job + 1, arc))
            work = changeover + _of(rules, "setups", job, 0)
            model.add(lengths[job] == work).only_enforce_if(arc)
            self.preparations.append(work * arc)
            return arc

        for job in jobs:
            visit, time = (job, stage), times[job]
            self.chosen[job, stage, index] = here = model.new_bool_var("")
            worked, begins[job], lengths[job] = self._time(), self._time(), self._time()
            self.begins[job, stage, index] = begins[job]
            self._at(windows, here, self.start[visit], worked)
            self._at(windows, here, begins[job], worked - lengths[job])
            if time:
                self._at(windows, here, self.end[visit] - 1, worked + time - 1)
            if not (time and rules.get("pauses", True)):
                model.add(self.end[visit] == self.start[visit] + time).only_enforce_if(here)
            if rules.get("setup_needs_job"):
                model.add(begins[job] >= self.arrives[visit]).only_enforce_if(here)
            model.add_implication(here, ~arcs[0][2])
            arcs += [(job + 1, job + 1, ~here), (job + 1, 0, model.new_bool_var(""))]
            follows(-1, job, self._changeover(rules, None, job))
        for previous, job in permutations(jobs, 2):
            arc = follows(previous, job, self._changeover(rules, previous, job))
            model.add(self.leaves[previous, stage] <= begins[job]).only_enforce_if(arc)
            if self.ranks:
                model.add(self.ranks[previous] < self.ranks[job]).only_enforce_if(arc)
        model.add_circuit(arcs)

    def _at(self, windows, wanted, hour, worked):
        """If `wanted`, the machine works in this hour, and has worked so many before it."""
        within, before = [], 0
        for hours in windows:
            within.append(self.model.new_bool_var(""))
            self.model.add_linear_constraint(hour, hours[0], hours[-1]).only_enforce_if(within[-1])
            self.model.add(worked == hour - hours[0] + before).only_enforce_if(within[-1])
            before += len(hours)
        self.model.add_exactly_one([*within, ~wanted])

    def _windows(self, stage, machine):
        shifts, start = (self.shop | stage | machine).get("shifts"), self.shop["start"]
        stops = stage.get("downtime", []) + machine.get("downtime", [])
        on_shift = shifts and {
            (24 * day + hour) % 168
            for day in shifts["days"]
            for since, until in shifts["hours"]
            for hour in range(since, until if since < until else until + 24)
        }

        def works(hour):
            in_week = (24 * start.weekday() + start.hour + hour) % 168
            is_down = any(since <= hour < until for since, until in stops)
            return not is_down and (not shifts or in_week in on_shift)

        return [list(hours) for on, hours in groupby(range(self.horizon + 1), works) if on]

    def _changeover(self, rules, previous, job):
        given, new = rules.get("changeovers", 0), self.families[job]
        old = rules.get("set_up_for") if previous is None else self.families[previous]
        if old is None:
            return 0
        if isinstance(given, dict):
            return given.get((old, new), 0)
        return given[previous][job] if isinstance(given, list) else given * (old != new)

    def _aim(self, aim):
        """Return an expression that is at least the aim's value, and can equal it."""
        model, terms = self.model, []
        if aim == "changeover":
            return sum(self.preparations)
        for job, end in self.job_ends.items():
            weight = _of(self.shop, "weights", job, 1)
            due = _of(self.shop, "due", job, self.horizon)
            tardiness = model.new_int_var(0, self.horizon + abs(due), "")
            late = model.new_bool_var("")
            model.add(tardiness >= end - due)
            model.add(end <= due).only_enforce_if(~late)
            figures = {"flow-time": end - self._release(job), "late-jobs": late}
            terms.append(end if aim == "makespan" else weight * figures.get(aim, tardiness))
        if aim not in ("makespan", "max-tardiness"):
            return sum(terms)
        largest = model.new_int_var(0, 10**6, "")
        for term in terms:
            model.add(largest >= term)
        return largest


def _of(given, rule, job, default):
    value = given.get(rule)
    value = value[job] if isinstance(value, list) else value
    return default if value is None else value
