//! No input makes the problem readers or the solver panic, and a bound never passes a value.
#![no_main]

use std::time::Duration;

use orthant::{Monitor, SolveOptions, read_problem, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(reading) = read_problem(bytes) else {
        return;
    };
    let mut monitor = Monitor::default().with_time_limit(Duration::from_millis(20));
    if let Ok(report) = solve(&reading.problem, &SolveOptions::default(), &mut monitor)
        && let (Some(value), Some(bound)) = (report.value, report.bound)
    {
        assert!(if report.maximize {
            value <= bound
        } else {
            bound <= value
        });
    }
});
