//! No input makes the checker panic, and the engine agrees with every verdict that the checker accepts.
#![no_main]

use std::time::Duration;

use orthant::{CheckOptions, Claim, Monitor, Verdict, Verification, check, read_matrix, verify};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let monitor = || Monitor::default().with_time_limit(Duration::from_secs(1));
    let Verification::Accepted { claim, .. } = verify(bytes, None, &mut monitor()) else {
        return;
    };
    let Ok(reading) = read_matrix(bytes) else {
        return;
    };
    let Ok(report) = check(&reading.matrix, &CheckOptions::default(), &mut monitor()) else {
        return;
    };
    let is_contradicted = matches!(
        (&claim, &report.verdict),
        (
            Claim::StrictlyCopositive | Claim::Copositive | Claim::CopositiveBoundary { .. },
            Verdict::NotCopositive { .. }
        ) | (
            Claim::StrictlyCopositive | Claim::NotCopositive { .. },
            Verdict::CopositiveBoundary { .. }
        ) | (
            Claim::CopositiveBoundary { .. } | Claim::NotCopositive { .. },
            Verdict::StrictlyCopositive
        )
    );
    assert!(!is_contradicted, "{claim:?} against {:?}", report.verdict);
});
