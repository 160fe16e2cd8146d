//! `solve` finishes tiny random problems. The expected values come from enumeration.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use orthant::{SolveMethod, SolveStatus};

use crate::solve::solved;
use crate::solve_random::Function;

/// Its rows must be at most 0. Coordinate 0 of a point is 1.
struct Tiny {
    objective: Function,
    rows: Vec<Function>,
    ranges: Vec<(i8, i8)>,
    /// Is the first variable an integer?
    has_integer: bool,
}

impl Tiny {
    /// Sparse functions make for ties, slack rows and optima in corners.
    fn random(count: usize, degrees: [usize; 2], has_integer: bool, random: &mut Rng) -> Self {
        let mut sparse = |degree: usize| {
            let mut function = Function::random(count, degree, random);
            function.0.retain(|term| term.1 == 0 || random.u8(..10) < 6);
            function
        };
        let objective = sparse(degrees[0]);
        let mut rows: Vec<_> = (0..3).map(|_| sparse(degrees[1])).collect();
        rows.truncate(random.usize(1..=3));
        let ranges = (0..count)
            .map(|_| (random.i8(-2..=1), random.i8(2..=5)))
            .collect();
        Self {
            objective,
            rows,
            ranges,
            has_integer,
        }
    }

    fn text(&self) -> String {
        let names: String = (1..=self.ranges.len())
            .map(|i| format!(" + 0 x{i}"))
            .collect();
        let mut text = format!("min {names}{}\n", self.objective.text());
        text.extend(self.rows.iter().map(|row| format!("{} <= 0\n", row.text())));
        let ranges = self.ranges.iter().zip(1..);
        text.extend(ranges.map(|((low, high), i)| format!("{low} <= x{i} <= {high}\n")));
        text + if self.has_integer { "x1 integer" } else { "" }
    }

    fn is_feasible(&self, x: &[f64], tolerance: f64) -> bool {
        let is_within = |(&(low, high), value): (&(i8, i8), &f64)| {
            (f64::from(low) - tolerance..=f64::from(high) + tolerance).contains(value)
        };
        self.rows.iter().all(|row| row.at(x) <= tolerance)
            && self.ranges.iter().zip(&x[1..]).all(is_within)
            && (!self.has_integer || (x[1] - x[1].round()).abs() <= tolerance)
    }

    fn least(&self, candidates: Vec<Vec<f64>>) -> Option<f64> {
        let feasible = candidates
            .into_iter()
            .filter(|x| self.is_feasible(x, 1e-11));
        feasible.map(|x| self.objective.at(&x)).reduce(f64::min)
    }

    /// Under linear rows, some optimum is the only stationary point on the span of its face.
    fn stationary_points(&self) -> Vec<Vec<f64>> {
        let count = self.ranges.len();
        let mut planes: Vec<_> = self.rows.iter().map(|row| row.0.clone()).collect();
        for (&(low, high), i) in self.ranges.iter().zip(1..) {
            let is_level =
                |&level: &i8| level == low || level == high || (self.has_integer && i == 1);
            let plane = |level: i8| vec![(0, 0, -f64::from(level)), (0, i, 1.0)];
            planes.extend((low..=high).filter(is_level).map(plane));
        }
        let faces = (0..1u32 << planes.len()).filter(|face| face.count_ones() as usize <= count);
        let stationary = |face: u32| {
            let order = 1 + count + face.count_ones() as usize;
            let mut system = DMatrix::<f64>::zeros(order, order);
            let active = planes
                .iter()
                .enumerate()
                .filter(|(k, _)| face >> k & 1 == 1);
            let coupling = active
                .zip(count + 1..)
                .flat_map(|((_, plane), multiplier)| {
                    plane
                        .iter()
                        .map(move |&(_, i, weight)| (i, multiplier, weight))
                });
            for (i, j, weight) in coupling.chain(self.objective.0.iter().copied()) {
                system[(i, j)] += weight;
                system[(j, i)] += weight;
            }
            let first = DVector::from_fn(order, |i, _| f64::from(i == 0));
            system.set_row(0, &first.transpose());
            // The entries are integers, and so is the determinant.
            let factors = Some(system.lu()).filter(|factors| factors.determinant().abs() > 0.5)?;
            Some(factors.solve(&first)?.as_slice()[..=count].to_vec())
        };
        faces.filter_map(stationary).collect()
    }

    /// For two variables. With the first one fixed, the second is at an end, a root of a row or the objective's vertex.
    fn slice_points(&self) -> Vec<Vec<f64>> {
        let [(left, right), (low, high)] = self.ranges[..] else {
            unreachable!()
        };
        let parts = if self.has_integer { 1 } else { 120 };
        let mut points = Vec::new();
        for step in i32::from(left) * parts..=i32::from(right) * parts {
            let x = f64::from(step) / f64::from(parts);
            let parabola = |function: &Function| {
                let [below, c, above] = [-1.0, 0.0, 1.0].map(|y| function.at(&[1.0, x, y]));
                ((above + below) / 2.0 - c, (above - below) / 2.0, c)
            };
            let (a, b, _) = parabola(&self.objective);
            let mut heights = vec![f64::from(low), f64::from(high), -b / (2.0 * a)];
            for (a, b, c) in self.rows.iter().map(parabola) {
                let root = (b * b - 4.0 * a * c).sqrt();
                heights.extend([-c / b, (root - b) / (2.0 * a), (-root - b) / (2.0 * a)]);
            }
            points.extend(heights.into_iter().map(|y| vec![1.0, x, y]));
        }
        points
    }

    /// The answer must be feasible, and as good as `least`. If that `is_exact`, it must be no better either.
    fn check(&self, least: Option<f64>, is_exact: bool) {
        let text = self.text();
        let report = solved(&text, SolveMethod::Auto);
        let context = format!(
            "{:?} {:?} for {least:?} in\n{text}",
            report.status, report.value
        );
        if report.status == SolveStatus::Infeasible {
            return assert_eq!(least, None, "{context}");
        }
        assert_eq!(report.status, SolveStatus::Optimal, "{context}");
        let point = report.point.iter().map(|entry| entry.1);
        let x: Vec<_> = [1.0].into_iter().chain(point).collect();
        let (value, least) = (self.objective.at(&x), least.unwrap_or(f64::INFINITY));
        let gap = 2e-6 * value.abs().max(1.0);
        assert!(
            self.is_feasible(&x, 1e-7) && value <= least + gap,
            "{context}"
        );
        assert!(report.bound.unwrap() <= least + 1e-9, "{context}");
        assert!(!is_exact || value >= least - gap, "{context}");
    }
}

#[test]
fn problems_with_linear_rows_agree_with_their_stationary_points() {
    let mut random = Rng::with_seed(12);
    for number in 0..400 {
        let (count, degree) = (random.usize(2..=3), 1 + number % 2);
        let tiny = Tiny::random(count, [degree, 1], number % 4 >= 2, &mut random);
        tiny.check(tiny.least(tiny.stationary_points()), true);
    }
}

#[test]
fn problems_with_quadratic_rows_agree_with_their_slices() {
    let mut random = Rng::with_seed(13);
    for number in 0..400 {
        let tiny = Tiny::random(2, [2, 2], number % 2 == 0, &mut random);
        tiny.check(tiny.least(tiny.slice_points()), false);
    }
}
