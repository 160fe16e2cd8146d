//! Decides the Horn matrix, writes the proof and checks it: `cargo run --example verdict`.

use std::error::Error;
use std::time::Duration;

use orthant::{CheckOptions, Monitor, Verdict, Verification, check, read_matrix, verify};

fn main() -> Result<(), Box<dyn Error>> {
    let horn =
        read_matrix("[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]")?.matrix;
    let monitor = &mut Monitor::default().with_time_limit(Duration::from_secs(10));

    let report = check(&horn, &CheckOptions::default(), monitor)?;
    match &report.verdict {
        Verdict::StrictlyCopositive => println!("verdict: strictly-copositive"),
        Verdict::CopositiveBoundary { .. } => println!("verdict: copositive-boundary"),
        Verdict::NotCopositive { value, .. } => {
            println!("verdict: not-copositive, with the value {value}")
        }
        other => return Err(format!("no full verdict: {other:?}").into()),
    }

    let mut certificate = Vec::new();
    report.write_certificate(&horn, &mut certificate, monitor)?;
    match verify(&certificate, Some(&horn), monitor) {
        Verification::Accepted { .. } => println!("proof: accepted"),
        other => return Err(format!("the proof was not accepted: {other:?}").into()),
    }
    Ok(())
}
