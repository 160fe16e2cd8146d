//! The edges of what the solvers take: large and empty input.

use std::time::Duration;

use orthant::{BoundOptions, BoundResult, Graph, Matrix, Monitor, Request, bound, run, stable_set};
use serde_json::json;

use crate::hierarchies::read;

fn expired() -> Monitor<'static> {
    Monitor::default().with_time_limit(Duration::ZERO)
}

#[test]
fn a_size_beyond_a_method_is_refused_with_another_way() {
    let matrix = |order: usize| {
        format!("%%MatrixMarket matrix coordinate real symmetric\n{order} {order} 1\n1 1 1\n")
    };
    let graph = "p edge 501 1\ne 1 2\n";
    let program = |order: usize| format!("1\n1\n{order}\n1\n1 1 1 1 1\n");
    for (request, input, advice) in [
        (json!({"job": "classify"}), matrix(701), "`check`"),
        (
            json!({"job": "bound", "maximize": true}),
            matrix(501),
            "order 500. Take the exact `stqp`",
        ),
        (
            json!({"job": "bound", "hierarchy": "td", "membership": true}),
            matrix(151),
            "`factor`",
        ),
        (
            json!({"job": "bound", "level": 1_000_000}),
            matrix(2),
            "level 30. Take a lower level",
        ),
        (json!({"job": "project"}), matrix(201), "`check`"),
        (
            json!({"job": "project", "method": "partition"}),
            matrix(13),
            "`auto`",
        ),
        (json!({"job": "factor"}), matrix(1001), "blocks"),
        (
            json!({"job": "factor", "method": "partition"}),
            matrix(13),
            "`auto`",
        ),
        (
            json!({"job": "separate"}),
            matrix(501),
            "principal submatrix",
        ),
        (
            json!({"job": "separate", "method": "deepest"}),
            matrix(41),
            "auto",
        ),
        (
            json!({"job": "stable-set", "method": "cuts"}),
            graph.into(),
            "default method",
        ),
        (
            json!({"job": "program", "cone": "copositive", "method": "cuts"}),
            program(41),
            "auto",
        ),
    ] {
        let parsed: Request = serde_json::from_value(request.clone()).unwrap();
        let refusal = run(&parsed, input.as_bytes(), None, &mut expired()).unwrap_err();
        assert!(refusal.cause().contains(advice), "{request}: {refusal}");
    }
}

#[test]
fn a_stable_set_that_meets_a_cover_by_cliques_needs_no_search() {
    let triangles = Graph::from_fn(3000, |i, j| i / 3 == j / 3);
    let report = stable_set(&triangles, &Default::default(), &mut expired()).unwrap();
    assert_eq!(
        (report.set.len(), report.upper_bound, report.limit),
        (1000, 1000, None)
    );
}

#[test]
fn the_empty_matrix_is_refused_or_lies_in_the_cones() {
    let (empty, monitor) = (&Matrix::zeros(0), &mut Monitor::default());
    let options = |method: &str| json!({"method": method});
    assert!(orthant::classify(empty, &Default::default(), monitor).is_err());
    assert!(bound(empty, &Default::default(), monitor).is_err());
    for method in ["auto", "rotation", "columns", "partition"] {
        let report = orthant::factor(
            empty,
            &serde_json::from_value(options(method)).unwrap(),
            monitor,
        )
        .unwrap();
        assert_eq!(json!(report)["verdict"], "completely-positive", "{method}");
    }
    for method in ["auto", "partition"] {
        let report = orthant::project(
            empty,
            &serde_json::from_value(options(method)).unwrap(),
            monitor,
        )
        .unwrap();
        assert_eq!(report.upper_bound, Some(0.0), "{method}");
    }
    for method in [
        "auto",
        "perron",
        "subgraph",
        "projection-weight",
        "projection-objective",
        "projection-mixed",
    ] {
        let report = orthant::separate(
            empty,
            &serde_json::from_value(options(method)).unwrap(),
            monitor,
        )
        .unwrap();
        assert_eq!(json!(report)["status"], "no-cut", "{method}");
    }
}

/// Its determinant is −1/2 and its entry off the diagonal negative, so it is not copositive.
#[test]
fn a_bad_scale_does_not_hide_a_violation_from_a_hierarchy() {
    let mut options = BoundOptions::default();
    (options.level, options.membership) = (1, true);
    let result = bound(
        &read("[1e-9 -1; -1 5e8]"),
        &options,
        &mut Monitor::default(),
    )
    .unwrap()
    .result;
    assert!(
        matches!(
            result,
            BoundResult::NotMember {
                separator: Some(_),
                ..
            }
        ),
        "{result:?}"
    );
}
