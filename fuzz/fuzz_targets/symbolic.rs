//! No formula makes the reader panic. A small matrix gets a certificate that holds, and conditions that agree with it.
#![no_main]

use std::time::Duration;

use orthant::{
    ConditionsOptions, Monitor, Symbols, Verdict, Verification, check_symbolic, conditions,
    read_symbolic, verify_symbolic,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(family) = read_symbolic(bytes, &Symbols::default())
        .ok()
        .map(|reading| reading.matrix)
        .filter(|matrix| matrix.order() <= 5)
    else {
        return;
    };
    let monitor = || Monitor::default().with_time_limit(Duration::from_secs(1));
    let values: Vec<_> = family
        .parameters()
        .zip(["1", "-1/2", "0", "2"].into_iter().cycle())
        .collect();
    let Ok(matrix) = family.with_values(&values) else {
        return;
    };
    let answer = check_symbolic(&matrix, &mut monitor()).unwrap();
    let mut certificate = Vec::new();
    if answer
        .write_certificate(&mut certificate, &mut monitor())
        .is_err()
    {
        return;
    }
    let verification = verify_symbolic(&certificate, &matrix, &mut monitor()).unwrap();
    assert!(
        !matches!(verification, Verification::Rejected { .. }),
        "{verification:?}"
    );

    let mut options = ConditionsOptions::default();
    options.at = values
        .iter()
        .map(|&(name, value)| (name.into(), value.into()))
        .collect();
    if let Ok(report) = conditions(&family, &options, &mut monitor())
        && report.exact
    {
        let marks: Vec<_> = report
            .conditions
            .iter()
            .map(|condition| condition.holds)
            .collect();
        match answer.report.verdict {
            Verdict::NotCopositive { .. } => {
                assert!(marks.iter().any(|&holds| holds != Some(true)))
            }
            _ => assert!(!marks.contains(&Some(false))),
        }
    }
});
