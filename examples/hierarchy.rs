//! Bounds the Horn form on the simplex by two semidefinite programs: `cargo run --example hierarchy`.
//!
//! The minimum is 0. Parrilo's level 0 gives 2/√5 − 1, and level 1 closes the gap.

use std::error::Error;

use orthant::{BoundOptions, BoundResult, Hierarchy, Monitor, bound, read_matrix};

fn main() -> Result<(), Box<dyn Error>> {
    let horn =
        read_matrix("[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]")?.matrix;
    let mut options = BoundOptions::default();
    options.hierarchy = Hierarchy::K;
    for level in [0, 1] {
        options.level = level;
        match bound(&horn, &options, &mut Monitor::default())?.result {
            BoundResult::Numerical { bound, .. } => println!("level {level}: {bound:.4}"),
            other => return Err(format!("level {level} gave no bound: {other:?}").into()),
        }
    }
    Ok(())
}
