//! The best new place for several blocks of one sequence, with a block in each lane.
//!
//! All lanes walk the whole sequence together. On leaving its own block a lane takes back the state
//! with which it entered, corrected for the changeover that closes the block's place. Sums wrap, so
//! a correction may be negative.

use std::convert::identity;

use fearless_simd::prelude::*;
use flowshop_model::shop::Time;

use super::Blocks;
use super::links::{Links, around};
use super::table::{Table, Visit};
use crate::evaluate::{BATCH, Place};
use crate::simd::Lane;

/// The flags say whether to heed changeovers, blocking, and the table's extras.
#[inline(always)]
pub(super) fn best<S: Simd, T: Lane, const CHANGES: bool, const BLOCKS: bool, const EXTRAS: bool>(
    simd: S,
    table: &Table<T>,
    links: &Links<T>,
    Blocks { sequence, starts, len }: Blocks,
    pivot: usize,
    out: &mut [Place],
) {
    let (jobs, stations, zero) = (sequence.len(), table.stations, T::splat(simd, T::default()));
    let blocked = &table.blocked[..stations];
    let splat = identity(
        #[inline(always)]
        |value: T| T::splat(simd, value),
    );
    let mut state = vec![zero; 4 * stations + 8 * table.groups];
    let (heads, rest) = state.split_at_mut(stations);
    let (saved, rest) = rest.split_at_mut(stations);
    let (trial, rest) = rest.split_at_mut(stations);
    let (bridges, rest) = rest.split_at_mut(stations);
    let (enter, leave) = rest.split_at_mut(4 * table.groups);

    // The blocks' own visits, whose setups include the changeovers within the block.
    let mut own = vec![Visit { time: zero, setup: zero, delay: zero }; len * stations];
    let (mut firsts, mut lasts, mut origins) = ([0; BATCH], [0; BATCH], zero);
    let (mut is_start, mut patches) = (vec![false; jobs + 1], Vec::new());
    for (lane, &start) in starts.iter().enumerate() {
        let end = start + len;
        (origins[lane], is_start[start]) = (T::of(start as Time), true);
        (firsts[lane], lasts[lane]) =
            (table.offsets(sequence[start])[1], table.offsets(sequence[end - 1])[0]);
        for (position, own) in (start..).zip(own.chunks_exact_mut(stations)) {
            for ((own, visit), link) in
                own.iter_mut().zip(table.row(sequence[position])).zip(links.at(position, stations))
            {
                own.time[lane] = visit.time;
                if CHANGES {
                    own.setup[lane] =
                        T::of(visit.setup.time() + if position > start { link.time() } else { 0 });
                }
                if EXTRAS {
                    own.delay[lane] = visit.delay;
                }
            }
        }
        if CHANGES {
            let bridge =
                table.between(around(sequence, start, table.blank)[0], around(sequence, end, table.blank)[1]);
            bridges.iter_mut().zip(bridge).for_each(|(bridges, &time)| bridges[lane] = time);
            for (rank, &station) in table.patchy.iter().enumerate() {
                let patch = links.patch(rank, start, end);
                bridges[station][lane] = patch.bridge(table, station);
                if let Some(index) = sequence[start..end].iter().position(|&job| patch.begins_with(job)) {
                    own[index * stations + station].setup[lane] =
                        table.row(sequence[start + index])[station].setup;
                }
                patches.push((lane, rank, patch));
            }
        }
    }

    // A row for each gap: each machine's tail after its changeover, then the longest path that
    // begins at a later job's release.
    let width = stations + 1;
    let mut tails = vec![zero; (jobs + 1) * width];
    for gap in (0..jobs).rev() {
        let (row, rest) = tails[gap * width..].split_at_mut(width);
        let (visits, link, later) = (table.row(sequence[gap]), links.at(gap + 1, stations), &rest[..width]);
        let after = identity(
            #[inline(always)]
            |station: usize| if CHANGES { later[station] + splat(link[station]) } else { later[station] },
        );
        let mut clock = zero;
        for station in (0..stations).rev() {
            let visit = visits[station];
            if EXTRAS && visit.time == T::FULL {
                row[station] = later[station];
                continue;
            }
            clock = clock.max(after(station)) + splat(visit.time);
            if BLOCKS && station > 0 && blocked[station] {
                clock = clock.max(after(station - 1));
            }
            row[station] = if EXTRAS { clock + splat(visit.setup) } else { clock };
            if EXTRAS {
                clock += splat(visit.delay);
            }
        }
        row[stations] = later[stations].max(clock);
        if is_start[gap] {
            let (here, beyond) = (origins.simd_eq(T::of(gap as Time)), &rest[(len - 1) * width..][..width]);
            for (station, &link) in links.at(gap, stations).iter().enumerate() {
                row[station] = here.select(beyond[station] + bridges[station] - splat(link), row[station]);
            }
            row[stations] = here.select(beyond[stations], row[stations]);
        }
    }

    let (mut least, mut places) = (splat(T::FULL), zero);
    let (block_len, pivot) = (splat(T::of(len as Time)), splat(T::of(pivot.min(jobs) as Time)));
    for (gap, tails) in tails.chunks_exact(width).enumerate() {
        let (here, link) = (splat(T::of(gap as Time)), links.at(gap, stations));
        if is_start[gap] {
            let entering = origins.simd_eq(here);
            for station in 0..stations {
                saved[station] = entering.select(heads[station], saved[station]);
            }
        }
        if gap >= len && is_start[gap - len] {
            let leaving = (origins + block_len).simd_eq(here);
            for station in 0..stations {
                heads[station] =
                    leaving.select(saved[station] + bridges[station] - splat(link[station]), heads[station]);
            }
        }
        if CHANGES && table.has_changeovers {
            let [before, after] = around(sequence, gap, table.blank);
            table.gather(simd, table.offsets(before)[0], &firsts, enter);
            table.gather(simd, table.offsets(after)[1], &lasts, leave);
            for (lane, rank, patch) in &patches {
                let station = table.patchy[*rank];
                [enter[station][*lane], leave[station][*lane]] = links.ends(table, *rank, patch, gap);
            }
        }
        let (enter, leave, first) = (&enter[..stations], &leave[..stations], &own[..stations]);
        append::<S, T, CHANGES, BLOCKS, EXTRAS>(
            zero,
            trial,
            blocked,
            #[inline(always)]
            |station, _| {
                (if CHANGES { heads[station] + enter[station] } else { heads[station] }, first[station])
            },
        );
        for index in 1..len {
            let own = &own[index * stations..][..stations];
            append::<S, T, CHANGES, BLOCKS, EXTRAS>(
                zero,
                trial,
                blocked,
                #[inline(always)]
                |station, free| (free, own[station]),
            );
        }
        let mut makespan = tails[stations];
        for station in 0..stations {
            let path = trial[station] + tails[station];
            makespan = makespan.max(if CHANGES { path + leave[station] } else { path });
        }
        let (before, beyond) = (here.simd_lt(origins), here.simd_gt(origins + block_len));
        let place = before.select(here, here - block_len);
        let better =
            (makespan.simd_lt(least) | (makespan.simd_eq(least) & place.simd_lt(pivot))) & (before | beyond);
        (least, places) = (better.select(makespan, least), better.select(place, places));

        let Some(&job) = sequence.get(gap) else { break };
        let visits = table.row(job);
        append::<S, T, CHANGES, BLOCKS, EXTRAS>(
            zero,
            heads,
            blocked,
            #[inline(always)]
            |station, free| {
                let (visit, link) = (visits[station].map(splat), splat(link[station]));
                (free, Visit { setup: if EXTRAS { visit.setup + link } else { link }, ..visit })
            },
        );
    }
    for (lane, best) in out.iter_mut().enumerate() {
        *best = Place { position: places[lane].time() as usize, value: least[lane].time().into() };
    }
}

/// Passes a job along the line, and writes when each machine is free again. Given a station and its
/// entry in `free`, `visit` says when the machine is free before the job, and what the job needs.
#[inline(always)]
fn append<S: Simd, T: Lane, const CHANGES: bool, const BLOCKS: bool, const EXTRAS: bool>(
    zero: T::Vector<S>,
    free: &mut [T::Vector<S>],
    blocked: &[bool],
    visit: impl Fn(usize, T::Vector<S>) -> (T::Vector<S>, Visit<T::Vector<S>>),
) {
    let (mut clock, blocked) = (zero, &blocked[..free.len()]);
    for station in 0..free.len() {
        let (ready, visit) = visit(station, free[station]);
        let arrival = if EXTRAS { clock + visit.delay } else { clock };
        let start = arrival.max(if CHANGES { ready + visit.setup } else { ready });
        if BLOCKS && station > 0 && blocked[station] {
            free[station - 1] = start;
        }
        let end = start + visit.time;
        (clock, free[station]) = if EXTRAS {
            let skipped = visit.time.simd_eq(T::FULL);
            (skipped.select(clock, end), skipped.select(ready, end))
        } else {
            (end, end)
        };
    }
}
