//! Schedules a made-up bottling line with the core crate alone.
//!
//! `cargo run -p flowshop-core --example bottling`

use std::time::Duration;

use flowshop_core::{Error, Method, Options, Outcome, SKIP, Shop, Time, solve};

/// Minutes of moulding, filling, and labelling on the local or the export machine.
const TIMES: [[Time; 4]; 6] = [
    [12, 7, 15, SKIP],
    [4, 18, SKIP, 23],
    [9, 11, 30, SKIP],
    [15, 5, SKIP, 8],
    [6, 14, 21, SKIP],
    [10, 9, SKIP, 27],
];

fn plan() -> Result<(Shop, Outcome), Error> {
    let shop = Shop::new(TIMES.concat(), vec![1; 4])?;
    let options = Options { time_limit: Some(Duration::from_secs(10)), ..Options::default() };
    let outcome = solve(&shop, &Method::Auto, options)?;
    Ok((shop, outcome))
}

fn main() -> Result<(), Error> {
    let (shop, Outcome { plan, lower_bound, .. }) = plan()?;
    println!("makespan {}, lower bound {lower_bound}", plan.makespan);
    let schedule = shop.schedule(&plan.sequence)?;
    for &job in &plan.sequence {
        println!("job {job} starts at {}", schedule.starts[job as usize * shop.stations()]);
    }
    Ok(())
}

#[test]
fn prints_the_best_of_all_orders() -> Result<(), Error> {
    let (shop, outcome) = plan()?;
    // Every six-digit number in base six; the shop refuses those that repeat a job.
    let orders = (0..6u32.pow(6)).map(|code| [0, 1, 2, 3, 4, 5].map(|digit| code / 6u32.pow(digit) % 6));
    let optimum = orders.filter_map(|order| shop.makespan(&order).ok()).min();
    assert_eq!(Some(outcome.plan.makespan), optimum);
    assert_eq!(Some(outcome.lower_bound), optimum);
    main()
}
