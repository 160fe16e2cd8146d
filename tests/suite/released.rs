//! What users stored, or wrote programs against, with a release. The files of tests/data/version-1 never change.

use orthant::{Claim, Monitor, Request, Verification, read_matrix, verify};
use serde_json::json;

use crate::hierarchies::{HORN, read};

fn claim(certificate: &[u8], matrix: &str) -> Claim {
    let matrix = read(matrix);
    assert_eq!(read_matrix(certificate).unwrap().matrix, matrix);
    match verify(certificate, Some(&matrix), &mut Monitor::default()) {
        Verification::Accepted { claim, .. } => claim,
        other => panic!("{other:?}"),
    }
}

#[test]
fn certificates_of_version_1_open() {
    assert!(matches!(
        claim(include_bytes!("../data/version-1/horn.json"), HORN),
        Claim::CopositiveBoundary { .. }
    ));
    // The minimum of a diagonal form is 1/Σ(1/aᵢᵢ).
    let minimum = claim(
        include_bytes!("../data/version-1/minimum.json"),
        "1 0 0; 0 2 0; 0 0 3",
    );
    assert!(matches!(minimum, Claim::Minimum { value, .. } if value.to_string() == "6/11"));
    let factors = claim(
        include_bytes!("../data/version-1/factors.json"),
        "2 1 1; 1 2 1; 1 1 2",
    );
    assert!(matches!(factors, Claim::CompletelyPositive { .. }));
    let pentagon = "1 1 0 0 1; 1 2 1 0 0; 0 1 2 1 0; 0 0 1 2 1; 1 0 0 1 6";
    let cut = claim(include_bytes!("../data/version-1/cut.json"), pentagon);
    assert!(matches!(cut, Claim::NotCompletelyPositive { .. }));
}

/// An option that was ignored once could never be given a meaning later.
#[test]
fn every_job_refuses_an_option_that_it_does_not_know() {
    let jobs = "parse check check-cone verify stqp stable-set clique classify bound solve program separate factor project";
    for job in jobs.split(' ') {
        let mut request = json!({"job": job});
        if job == "check-cone" {
            request = json!({"job": job, "generators": [["1"]], "method": "schur"});
        }
        serde_json::from_value::<Request>(request.clone()).unwrap();
        request["maximise"] = true.into();
        let error = serde_json::from_value::<Request>(request)
            .expect_err(job)
            .to_string();
        assert!(error.contains("unknown field `maximise`"), "{job}: {error}");
    }
    for job in ["program", "stable-set"] {
        assert!(
            serde_json::from_value::<Request>(json!({"job": job, "cuts": {"round": 1}})).is_err()
        );
    }
}
