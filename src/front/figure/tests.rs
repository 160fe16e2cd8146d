use std::f64::consts::PI;

use serde_json::{Value, json};

use super::lattice::{Lattice, Point};
use super::minimum::minimum;
use super::*;
use crate::Rational;

fn draw(matrix: &Matrix, request: Value) -> Result<Value, Error> {
    figure(matrix, &serde_json::from_value(request).unwrap()).map(|figure| json!(figure))
}

fn form(matrix: &Matrix, face: Value) -> Value {
    draw(matrix, json!({"figure": "form", "face": face})).unwrap()
}

fn horn() -> Matrix {
    Matrix::from_fn(5, |i, j| if matches!(i - j, 1 | 4) { -1 } else { 1 }.into())
}

/// The shoelace formula. A hole runs the other way, so it counts negatively.
fn area(outlines: &[Vec<Point>]) -> f64 {
    let edges = outlines
        .iter()
        .flat_map(|outline| outline.iter().zip(outline.iter().cycle().skip(1)));
    edges.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() / 2.0
}

#[test]
fn sublevel_sets_have_the_right_area() {
    let distance = |[s, t]: Point| (s - 0.3).hypot(t - 0.3);
    let disc = PI * 0.2 * 0.2;
    assert!((area(&Lattice::sample(100, distance).below(0.2).outlines) - disc).abs() < 1e-3);
    assert!(
        (area(
            &Lattice::sample(100, |point| -distance(point))
                .below(-0.2)
                .outlines
        ) - (0.5 - disc))
            .abs()
            < 1e-3
    );

    let strip = Lattice::sample(100, |[s, _]| s).below(0.255);
    assert!((area(&strip.outlines) - (0.5 - 0.745 * 0.745 / 2.0)).abs() < 1e-12);
    assert!(!strip.contours.is_empty());
    assert!(
        strip
            .contours
            .iter()
            .flatten()
            .all(|point| (point[0] - 0.255).abs() < 1e-12)
    );
}

#[test]
fn no_lattice_point_is_below_the_minimum() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let matrix = Matrix::from_fn(3, |i, j| {
            (random.i64(-3..=3) + if i == j { 2 } else { 0 }).into()
        });
        let found = minimum(&matrix);
        for point in &found.points {
            assert!(!point.iter().any(Rational::is_negative));
            assert_eq!(point.iter().sum::<Rational>(), Rational::ONE);
            assert_eq!(matrix.form(point), found.value);
        }
        for (i, j) in (0..=12).flat_map(|i| (0..=12 - i).map(move |j| (i, j))) {
            assert!(
                matrix.form(&[i, j, 12 - i - j].map(|k| Rational::ratio(k, 12))) >= found.value,
                "{matrix:?}"
            );
        }
    }
}

#[test]
fn a_face_of_the_horn_matrix_has_a_segment_of_zeros_and_no_negative_region() {
    // On these coordinates the form is (x₁ − x₂ + x₃)².
    let figure = form(
        &horn(),
        json!({"kind": "coordinates", "indices": [1, 2, 3]}),
    );
    let points = [["1/2", "1/2", "0"], ["0", "1/2", "1/2"]];
    assert_eq!(
        figure["minimum"],
        json!({"value": "0", "points": points, "segments": [[1, 2]]})
    );
    assert_eq!(figure["shape"]["bands"][0]["low"], 0.0);
    assert_eq!(figure["shape"]["zero"], json!([]));
}

#[test]
fn the_triangle_through_a_vector_reaches_its_value() {
    // 5I − E has its only zero on the simplex at the centre.
    let matrix = Matrix::from_fn(5, |i, j| if i == j { 4 } else { -1 }.into());
    let figure = form(
        &matrix,
        json!({"kind": "through", "vector": ["1", "1", "1", "1", "1"]}),
    );
    assert_eq!(figure["minimum"]["value"], "0");
    assert_eq!(figure["minimum"]["points"], json!([["1/5", "2/5", "2/5"]]));
    assert_eq!(figure["through"], json!([0.2, 0.4, 0.4]));
    assert_eq!(
        figure["corners"][1],
        json!({"indices": [2, 3], "weights": ["1/2", "1/2"]})
    );
}

#[test]
fn entries_beyond_the_range_of_floats_are_drawn() {
    let huge: Rational = format!("1{}", "0".repeat(400)).parse().unwrap();
    for (factor, power) in [(Rational::ONE / &huge, -400.0), (huge, 400.0)] {
        let matrix = Matrix::from_fn(2, |i, j| {
            Rational::from(if i == j { 1 } else { -3 }) * &factor
        });
        let figure = form(&matrix, json!({"kind": "automatic"}));
        let unit = 10f64.powf(figure["exponent"].as_f64().unwrap() - power);
        assert!((figure["shape"]["values"][50].as_f64().unwrap() * unit + 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_face_that_does_not_fit_is_an_error() {
    for face in [
        json!({"kind": "coordinates", "indices": [0, 1, 2]}),
        json!({"kind": "coordinates", "indices": [1, 2, 6]}),
        json!({"kind": "coordinates", "indices": [1, 2, 1]}),
        json!({"kind": "through", "vector": ["1"]}),
        json!({"kind": "through", "vector": ["0", "0", "0", "0", "0"]}),
    ] {
        assert!(draw(&horn(), json!({"figure": "form", "face": face})).is_err());
    }
}

#[test]
fn signs_are_a_graph_or_a_pattern() {
    let graph = draw(&horn(), json!({"figure": "signs"})).unwrap();
    assert_eq!(
        graph["signs"]["negative"],
        json!([[1, 2], [1, 5], [2, 3], [3, 4], [4, 5]])
    );

    let matrix = Matrix::from_fn(129, |i, j| if i == j { 1 } else { -1 }.into());
    let shares = &draw(&matrix, json!({"figure": "signs"})).unwrap()["signs"]["shares"];
    assert_eq!(
        [&shares[0][0], &shares[0][64], &shares[64][64]],
        [0.5, 1.0, 0.0]
    );
}

#[test]
fn a_shallow_dip_fills_a_third_of_its_line() {
    // 10⁸(x₂ − x₄)² − 2x₂x₄ is −1/2 where both are 1/2, and 10⁸ at either end.
    let matrix = Matrix::from_fn(6, |i, j| match (i.min(j), i.max(j)) {
        (1, 3) => Rational::from(-100_000_001),
        _ => Rational::from(100_000_000),
    });
    let request = json!({"figure": "dip", "vector": ["0", "7", "0", "7", "0", "0"]});
    let figure = draw(&matrix, request).unwrap();
    assert_eq!(figure["indices"], json!([2, 4]));
    assert_eq!(figure["line"]["minimum"]["value"], "-1/2");
    let values = figure["line"]["shape"]["values"].as_array().unwrap();
    let negative = values.iter().filter(|value| value.as_f64() < Some(0.0));
    assert_eq!(negative.count(), 33);
}

#[test]
fn the_negative_region_of_order_4_is_a_ball() {
    // On the simplex 10I − 3E is 10‖x − centre‖² − 1/2. An edge of length √2 is drawn √(8/3) long.
    let matrix = Matrix::from_fn(4, |i, j| if i == j { 7 } else { -3 }.into());
    let request = json!({"figure": "tetrahedron", "vector": ["1", "1", "1", "1"]});
    let figure = draw(&matrix, request).unwrap();
    let radius = (0.05_f64 * 4.0 / 3.0).sqrt();
    let facets = figure["facets"].as_array().unwrap();
    assert!(facets.len() > 100);
    for facet in facets {
        let [at, out]: [[f64; 3]; 2] = ["corners", "normals"]
            .map(|field| serde_json::from_value(facet[field][0].clone()).unwrap());
        assert!((at[0].hypot(at[1]).hypot(at[2]) - radius).abs() < 0.01);
        assert!((0..3).map(|k| at[k] * out[k]).sum::<f64>() > 0.0);
    }
    assert_eq!(figure["sides"], json!([[], [], [], []]));
}

#[test]
fn the_coefficients_of_the_all_ones_form_are_multinomial() {
    let ones = Matrix::from_fn(3, |_, _| Rational::ONE);
    let figure = draw(&ones, json!({"figure": "coefficients", "level": 2})).unwrap();
    let terms = figure["terms"].as_array().unwrap();
    assert_eq!(terms.len(), 15);
    assert!(terms.contains(&json!({"powers": [2, 1, 1], "value": "12"})));
}
