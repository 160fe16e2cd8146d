use std::f64::consts::{PI, TAU};

use serde_json::{from_value, json};

use super::polygon::{between, distance, edges, outward};
use super::*;
use crate::base::exact::rounding::decimal;
use crate::front::figure::facet::FacetKind;
use crate::{
    CheckOptions, ClassifyOptions, Hierarchy, Matrix, MatrixCone, Monitor, Rational, Standing,
    Verdict,
};

const WINDOW: [[f64; 2]; 2] = [[-1.5, 1.5]; 2];

fn along(entries: &[[usize; 2]]) -> Direction {
    Direction {
        entries: entries.into(),
        opposed: Vec::new(),
    }
}

fn identity(order: usize) -> Matrix {
    Matrix::from_fn(order, |i, j| Rational::from(i64::from(i == j)))
}

/// The circulant matrices with first row (1, s, t, t, s). Horn's is at (−1, 1).
fn circulants() -> [Direction; 2] {
    [1, 2].map(|step| along(&[0, 1, 2, 3, 4].map(|i| [i + 1, (i + step) % 5 + 1])))
}

fn circulant_slice(layer: Layer) -> Vec<[f64; 2]> {
    slice(&identity(5), &circulants(), WINDOW, layer)
        .unwrap()
        .polygon
}

fn holds(polygon: &[[f64; 2]], [s, t]: [f64; 2]) -> bool {
    let inside = |(a, b): ([f64; 2], [f64; 2])| {
        (b[0] - a[0]) * (t - a[1]) - (b[1] - a[1]) * (s - a[0]) >= -1e-6
    };
    !polygon.is_empty() && edges(polygon).all(inside)
}

fn verdict(matrix: &Matrix) -> Verdict {
    crate::check(matrix, &CheckOptions::default(), &mut Monitor::default())
        .unwrap()
        .verdict
}

#[test]
fn points_beside_a_drawn_boundary_get_the_matching_verdicts() {
    let uneven =
        Matrix::from_rows(&[[4, 1, -1, 0], [1, 1, 0, 1], [-1, 0, 2, -1], [0, 1, -1, 3]]).unwrap();
    let planes = [
        (identity(2), [along(&[[1, 2]]), along(&[[2, 2]])]),
        (
            uneven.principal(&[0, 1, 2]),
            [along(&[[1, 2]]), along(&[[2, 3]])],
        ),
        (uneven, [along(&[[1, 2], [2, 4]]), along(&[[2, 3]])]),
        (identity(5), circulants()),
    ];
    let cones = [
        (Layer::Copositive, MatrixCone::Copositive),
        (Layer::Spn, MatrixCone::Spn),
        (Layer::Semidefinite, MatrixCone::Semidefinite),
        (Layer::Nonnegative, MatrixCone::Nonnegative),
        (Layer::DoublyNonnegative, MatrixCone::DoublyNonnegative),
    ];
    let mut checked = 0;
    for ((matrix, axes), (layer, cone)) in planes
        .iter()
        .flat_map(|plane| cones.map(|cone| (plane, cone)))
    {
        let region = slice(matrix, axes, WINDOW, layer).unwrap();
        let sides = region.boundary.iter().flat_map(|run| run.windows(2));
        let sides: Vec<_> = sides
            .filter(|ends| distance(ends[0], ends[1]) > 0.02)
            .collect();
        for ends in sides.iter().step_by(1 + sides.len() / 8) {
            let (middle, out) = (between(ends[0], ends[1], 0.5), outward(ends[0], ends[1]));
            // In a picture 600 pixels wide, this is half a pixel.
            for (offset, expected) in [(-0.0025, Standing::Inside), (0.0025, Standing::Outside)] {
                let mut probe = matrix.clone();
                (0..2).for_each(|k| {
                    axes[k].set(&mut probe, &decimal(middle[k] + offset * out[k], 5))
                });
                let report =
                    crate::classify(&probe, &ClassifyOptions::default(), &mut Monitor::default())
                        .unwrap();
                let found = report
                    .cones
                    .iter()
                    .find(|entry| entry.cone == cone)
                    .unwrap();
                assert_eq!(found.standing, expected, "{cone} at {probe:?}");
                checked += 1;
            }
        }
    }
    assert!(checked > 120, "{checked}");
}

#[test]
fn the_bodies_of_order_3_match_the_closed_forms() {
    // Hadeler's criterion for a unit diagonal, and the determinant.
    let copositive = |[a, b, c]: [f64; 3]| {
        a.min(b).min(c) >= -1.0
            && 1.0 + a + b + c + (2.0 * (1.0 + a) * (1.0 + b) * (1.0 + c)).sqrt() >= 0.0
    };
    let semidefinite = |[a, b, c]: [f64; 3]| {
        a.abs().max(b.abs()).max(c.abs()) <= 1.0
            && 1.0 + 2.0 * a * b * c - a * a - b * b - c * c >= 0.0
    };
    let criteria = [
        (Layer::Copositive, &copositive as &dyn Fn([f64; 3]) -> bool),
        (Layer::Semidefinite, &semidefinite),
    ];
    for (layer, criterion) in criteria {
        let facets = body(3, layer).unwrap().facets;
        assert!(facets.len() > 200);
        for facet in facets
            .iter()
            .filter(|facet| facet.kind != FacetKind::Window)
        {
            // The origin is inside both, so a point of the surface changes sides when it is scaled.
            for (corner, normal) in facet.corners.iter().zip(&facet.normals) {
                let scaled = |factor: f64| corner.map(|value| factor * value);
                assert!(criterion(scaled(0.998)), "{layer:?} {corner:?}");
                assert!(!criterion(scaled(1.002)), "{layer:?} {corner:?}");
                assert!(dot(corner, normal) > 0.0, "{layer:?} {facet:?}");
            }
        }
    }
}

fn dot(a: &[f64; 3], b: &[f64; 3]) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

#[test]
fn the_semidefinite_cone_of_order_2_is_round() {
    let mut facets = body(2, Layer::Semidefinite).unwrap().facets;
    facets.retain(|facet| facet.kind == FacetKind::Curved);
    assert!(facets.len() > 50);
    let mut corners = facets.iter().flat_map(|facet| &facet.corners);
    assert!(corners.all(|[u, v, height]| (u.hypot(*v) - height).abs() < 1e-9));
}

#[test]
fn every_normal_supports_its_body() {
    let cones = [
        Layer::Copositive,
        Layer::Nonnegative,
        Layer::Semidefinite,
        Layer::CompletelyPositive,
    ];
    for (order, layer) in [2, 3]
        .into_iter()
        .flat_map(|order| cones.map(|layer| (order, layer)))
    {
        let facets = body(order, layer).unwrap().facets;
        let all: Vec<_> = facets.iter().flat_map(|facet| &facet.corners).collect();
        for facet in &facets {
            let (corner, normal) = (&facet.corners[0], &facet.normals[0]);
            let farthest = dot(corner, normal) + 1e-4 * dot(normal, normal).sqrt();
            assert!(
                all.iter().all(|point| dot(point, normal) <= farthest),
                "{order} {layer:?} {facet:?}"
            );
        }
    }
}

#[test]
fn a_witness_is_a_line_in_a_plane() {
    // At x = (1, 1, 2) the form is 6 + 2a₁₂ + 4a₁₃ + 4a₂₃, and a₂₃ stays −1.
    let matrix = Matrix::from_fn(3, |i, j| Rational::from(if i == j { 1 } else { -1 }));
    let witness = Partner::Vector([1, 1, 2].map(Rational::from).into());
    let found = pairing(&matrix, &[along(&[[1, 2]]), along(&[[1, 3]])], &witness).unwrap();
    assert_eq!(found.value, Rational::from(-4));
    assert_eq!((found.offset, found.slopes), (0.5, vec![0.5, 1.0]));
}

#[test]
fn the_plane_through_the_horn_matrix_shows_both_gaps() {
    let least = |layer| {
        circulant_slice(layer)
            .iter()
            .map(|point| point[0])
            .fold(f64::INFINITY, f64::min)
    };
    // The eigenvalues of a circulant give the semidefinite triangle, whose leftmost corner is at −cos 36°.
    assert!((least(Layer::Spn) + (PI / 5.0).cos()).abs() < 2e-3);
    assert!((least(Layer::Copositive) + 1.0).abs() < 2e-3);
    // Parrilo showed that Horn's matrix lies in K¹.
    assert!(holds(
        &circulant_slice(Layer::Level {
            hierarchy: Hierarchy::K,
            level: 1
        }),
        [-0.995, 1.005]
    ));

    // On a cycle, CP needs a semidefinite comparison matrix: s ≤ 1/2. DNN reaches 2 cos 72°.
    for (layer, end) in [
        (Layer::CompletelyPositive, 0.5),
        (Layer::DoublyNonnegative, 2.0 * (TAU / 5.0).cos()),
    ] {
        let polygon = circulant_slice(layer);
        assert!(
            holds(&polygon, [end - 0.005, 0.001]) && !holds(&polygon, [end + 0.005, 0.001]),
            "{layer:?}"
        );
    }
}

#[test]
fn the_partition_cones_close_in_from_both_sides() {
    // With the midpoint as a vertex, a₁₂ ≥ −min(a₁₁, a₂₂) is enough, and a₁₂ ≥ −(a₁₁ + a₂₂)/2 is needed.
    let axes = [along(&[[1, 2]]), along(&[[2, 2]])];
    for (layer, end) in [
        (Layer::Inner { bisections: 1 }, -0.5),
        (Layer::Outer { bisections: 1 }, -0.75),
    ] {
        let polygon = slice(&identity(2), &axes, WINDOW, layer).unwrap().polygon;
        assert!(
            holds(&polygon, [end + 1e-3, 0.5]) && !holds(&polygon, [end - 1e-3, 0.5]),
            "{layer:?}"
        );
    }
}

#[test]
fn a_move_lands_on_simple_fractions_and_exactly_on_the_boundary() {
    let axes = [
        Direction {
            entries: vec![[1, 1]],
            opposed: vec![[2, 2]],
        },
        along(&[[1, 2]]),
    ];
    let go = |s: Option<f64>, t: f64| {
        let aims = from_value(json!([{"target": s, "reach": 0.05}, {"target": t, "reach": 0.05}]))
            .unwrap();
        moved(&identity(2), &axes, aims, &[Layer::Copositive]).unwrap()
    };
    assert_eq!(
        json!(go(Some(0.26), 0.49)),
        json!([["5/4", "1/2"], ["1/2", "3/4"]])
    );
    assert_eq!(
        json!(go(Some(0.62), -0.77)),
        json!([["8/5", "-4/5"], ["-4/5", "2/5"]])
    );
    assert_eq!(json!(go(None, -0.96)), json!([["1", "-1"], ["-1", "1"]]));
    let angles = (1..40).map(|step| PI * f64::from(step) / 40.0);
    let landed = angles.map(|angle| verdict(&go(Some(angle.cos()), -angle.sin())));
    assert!(
        landed
            .filter(|verdict| matches!(verdict, Verdict::CopositiveBoundary { .. }))
            .count()
            >= 30
    );
}

#[test]
fn directions_that_do_not_fit_are_errors() {
    for entries in [&[][..], &[[0, 1]], &[[1, 4]], &[[1, 3], [3, 1]], &[[2, 1]]] {
        assert!(frame(&identity(3), &[along(&[[1, 2]]), along(entries)], 1.0).is_err());
    }
}
