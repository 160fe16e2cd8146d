//! Proofs for people. Each printed equation is read again from its text and from its LaTeX, and expanded here.

use fastrand::Rng;
use orthant::{
    Argument, Cone, ExplainOptions, ExplainReport, Limit, Markup, Matrix, Monitor, Passage,
    Rational, explain,
};

use crate::brute_force::{Kind, classify, cyclic, exact, sample, symmetric};
use crate::hierarchies::{HORN, PENTAGON, read};

fn explained(matrix: &Matrix, change: impl FnOnce(&mut ExplainOptions)) -> ExplainReport {
    let mut options = ExplainOptions::default();
    change(&mut options);
    explain(matrix, &options, &mut Monitor::default()).unwrap()
}

/// Evaluates sums and products of numbers, variables and powers, at one point.
struct Reader<'a> {
    rest: &'a str,
    x: &'a [Rational],
}

impl<'a> Reader<'a> {
    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self
            .rest
            .split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn sum(&mut self) -> Rational {
        let mut sum = Rational::ZERO;
        while !self.rest.is_empty() && !self.rest.starts_with(')') {
            let is_negative = self.take(|c| " +−".contains(c)).contains('−');
            let mut product = Rational::from(if is_negative { -1 } else { 1 });
            while self
                .rest
                .starts_with(|c: char| c.is_ascii_digit() || "x(".contains(c))
            {
                product *= self.power();
                self.take(|c| " ·".contains(c));
            }
            assert!(
                self.rest.is_empty() || self.rest.starts_with(['+', '−', ')']),
                "{}",
                self.rest
            );
            sum += product;
        }
        sum
    }

    fn power(&mut self) -> Rational {
        let base = if let Some(rest) = self.rest.strip_prefix('(') {
            self.rest = rest;
            let inner = self.sum();
            self.rest = &self.rest[1..];
            inner
        } else if self.take(|c| c == 'x') == "x" {
            let digits = self.take(|c| ('₀'..='₉').contains(&c)).chars();
            self.x[digits.fold(0, |index, digit| 10 * index + digit as usize - '₀' as usize) - 1]
                .clone()
        } else {
            let text = self.take(|c| c.is_ascii_digit() || "./".contains(c));
            let fraction = |(whole, decimals): (&str, &str)| {
                format!("{whole}{decimals}/1{}", "0".repeat(decimals.len()))
            };
            text.split_once('.')
                .map_or(text.into(), fraction)
                .parse()
                .unwrap()
        };
        match self.take(|c| "²³".contains(c)) {
            "²" => &base * &base,
            "³" => &base * &base * &base,
            _ => base,
        }
    }
}

fn value(formula: &str, x: &[Rational]) -> Rational {
    Reader {
        rest: formula.trim(),
        x,
    }
    .sum()
}

/// The sides to the right of the first `left =` in a text, up to the end of its paragraph.
fn sides(text: &str, left: &str) -> Vec<String> {
    let (_, rest) = text
        .split_once(&format!("    {left} = "))
        .unwrap_or_else(|| panic!("no {left} in {text}"));
    rest.split("\n\n")
        .next()
        .unwrap()
        .replace('\n', " ")
        .split('=')
        .map(Into::into)
        .collect()
}

/// The right side of the last equation in some LaTeX, in the notation of the text.
fn right_side(passages: &[Passage]) -> String {
    let tex = passages.iter().rev().find_map(|passage| match passage {
        Passage::Formula { tex } => tex.contains("aligned").then_some(tex),
        Passage::Words { text } => text.starts_with('$').then_some(text),
        _ => None,
    });
    let mut tex = tex.unwrap().split_once('=').unwrap().1.to_string();
    for index in 1..=30 {
        let lowered: String = index
            .to_string()
            .chars()
            .map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10).unwrap()).unwrap())
            .collect();
        tex = tex.replace(&format!("_{{{index}}}"), &lowered);
    }
    let plain = [
        (r"\end{aligned}", ""),
        ("\\\\\n&\\quad{}", ""),
        (r"\allowbreak ", ""),
        (r"\tfrac{", ""),
        ("}{", "/"),
        ("}", ""),
        ("^2", "²"),
        ("^3", "³"),
        ("-", "−"),
        ("$", ""),
    ];
    plain
        .iter()
        .fold(tex, |tex, (from, to)| tex.replace(from, to))
}

/// The points whose entries sum to 3. Two forms of a degree up to 3 that agree on them are equal.
fn lattice(order: usize) -> impl Iterator<Item = Vec<Rational>> {
    let triples =
        (0..order).flat_map(|i| (0..=i).flat_map(move |j| (0..=j).map(move |k| [i, j, k])));
    triples.map(move |triple| {
        (0..order)
            .map(|i| Rational::from(triple.iter().filter(|&&index| index == i).count() as i64))
            .collect()
    })
}

/// The identity holds, and has a minus only inside its squares.
fn assert_identity(matrix: &Matrix, name: &str, report: &ExplainReport) {
    let line = report
        .text
        .lines()
        .find(|line| line.contains(&format!(" xᵀ{name}x = ")))
        .unwrap();
    let left = line.split(" = ").next().unwrap().trim();
    let factor = match left.split('ᵀ').next().unwrap() {
        "x" => "1",
        "(Σxᵢ) x" => "3",
        sum => sum.trim_end_matches('x'),
    };
    assert!(
        !factor.contains('−') && (factor == "1") != (report.argument == Some(Argument::Identity))
    );
    for right in [
        sides(&report.text, left).remove(0),
        right_side(&report.passages),
    ] {
        for x in lattice(matrix.order()) {
            assert_eq!(
                value(&right, &x),
                matrix.form(&x) * value(factor, &x),
                "{right}"
            );
        }
        for piece in right.split(")²") {
            assert!(
                !piece.split('(').next().unwrap().contains('−') && !piece.contains(')'),
                "{right}"
            );
        }
    }
}

#[test]
fn horns_matrix_gets_an_identity_on_half_a_page() {
    let horn = read(HORN);
    let report = explained(&horn, |_| {});
    assert_eq!(
        (report.inside, report.argument),
        (Some(true), Some(Argument::Identity))
    );
    assert_identity(&horn, "A", &report);
    assert!(report.text.lines().count() <= 22, "{}", report.text);
    let latex = explained(&horn, |options| options.to = Markup::Latex).text;
    assert!(
        latex.is_ascii()
            && latex.starts_with("\\documentclass")
            && latex.ends_with("\\end{document}\n")
    );
}

#[test]
fn scaled_and_longer_cycles_get_identities_too() {
    let scaled = exact(&symmetric(5, |i, j| {
        cyclic(5)[i][j] * (i as i64 + 1) * (j as i64 + 1)
    }));
    for matrix in [scaled, exact(&cyclic(7))] {
        let report = explained(&matrix, |_| {});
        assert_eq!(report.argument, Some(Argument::Identity));
        assert_identity(&matrix, "A", &report);
    }
}

#[test]
fn every_small_matrix_gets_a_true_proof() {
    let (mut random, mut seen) = (Rng::with_seed(1), Vec::new());
    for round in 0..150 {
        let rows = sample(&mut random, 2 + round % 5);
        let (matrix, truth) = (exact(&rows), classify(&rows));
        let report = explained(&matrix, |_| {});
        assert_eq!(report.inside, Some(truth != Kind::Not));
        assert!(truth == Kind::Strict || !report.text.contains("is strictly"));
        match report.argument.unwrap() {
            Argument::Witness => {
                let entries = report
                    .text
                    .split_once("At x = (")
                    .unwrap()
                    .1
                    .split_once(')')
                    .unwrap()
                    .0;
                let x: Vec<Rational> = entries.split(", ").map(|entry| value(entry, &[])).collect();
                assert!(matrix.form(&x).is_negative() && !x.iter().any(Rational::is_negative));
                assert!(
                    sides(&report.text, "xᵀAx")
                        .iter()
                        .all(|side| value(side, &[]) == matrix.form(&x)),
                    "{}",
                    report.text
                );
            }
            Argument::Nonnegative => assert!(rows.concat().iter().all(|&entry| entry >= 0)),
            Argument::Squares | Argument::Identity => assert_identity(&matrix, "A", &report),
            _ => assert!(
                rows.len() > 4,
                "up to order 4, every copositive matrix has squares"
            ),
        }
        seen.push(report.argument.unwrap());
    }
    assert!(
        [Argument::Witness, Argument::Nonnegative, Argument::Squares]
            .iter()
            .all(|argument| seen.contains(argument))
    );
}

#[test]
fn a_textbook_matrix_gets_the_textbook_squares() {
    let text = |rows: &[&[i64]]| explained(&Matrix::from_rows(rows).unwrap(), |_| {}).text;
    let definite = text(&[&[1, -1], &[-1, 2]]);
    assert!(definite.contains("= (x₁ − x₂)² + x₂²\n"), "{definite}");
    assert!(definite.contains("vanish together only at x = 0"));
    let path = text(&[&[2, -1, 0], &[-1, 2, -1], &[0, -1, 2]]);
    assert!(
        path.contains("= (x₁ − x₂)² + (x₂ − x₃)² + x₁² + x₃²\n"),
        "{path}"
    );
    // Here the squares all vanish at (1, 1, 1).
    assert!(!text(&[&[1, -1, 0], &[-1, 2, -1], &[0, -1, 1]]).contains("vanish together"));
}

#[test]
fn decimals_get_squares_with_small_numbers() {
    let mut random = Rng::with_seed(2);
    for order in 3..9 {
        let vectors: Vec<Vec<f64>> = (0..order)
            .map(|_| (0..2).map(|_| 2.0 * random.f64() - 1.0).collect())
            .collect();
        let mut entry = |i: usize, j: usize| {
            vectors[i][0] * vectors[j][0]
                + vectors[i][1] * vectors[j][1]
                + 0.01
                + 0.1 * random.f64()
        };
        let matrix = Matrix::from_fn(order, |i, j| {
            Rational::from((1e4 * entry(i, j)) as i64) / Rational::from(10_000)
        });
        let report = explained(&matrix, |_| {});
        assert_identity(&matrix, "A", &report);
        let longest = report
            .text
            .split(|c: char| !c.is_ascii_digit() && !"./".contains(c))
            .map(str::len)
            .max();
        assert!(
            longest <= Some(8) && report.text.contains("is strictly copositive"),
            "{}",
            report.text
        );
    }
}

#[test]
fn the_cases_follow_the_engine_and_fold() {
    let report = explained(&exact(&cyclic(7)), |options| options.cases = true);
    assert_eq!(report.argument, Some(Argument::Cases));
    assert!(!report.text.contains("Left to the certificate"));
    // Its pairs at the distances 1 and 2 have the entries −1 and 1, so none of them is definite.
    assert_eq!(
        (
            report.steps[0].negative.len(),
            report.steps[1].excluded.len()
        ),
        (7, 14)
    );

    let mut random = Rng::with_seed(1);
    let matrix = exact(&symmetric(
        40,
        |i, j| if i == j || random.bool() { 7 } else { -1 },
    ));
    let whole = explained(&matrix, |options| options.steps = usize::MAX);
    assert!(
        whole
            .steps
            .iter()
            .any(|step| step.chosen.len() == 1 && step.depth == 1)
    );
    for most in [3, whole.steps.len() - 1] {
        let folded = explained(&matrix, |options| options.steps = most);
        let left = folded.text.split("[Left to the certificate: ").skip(1);
        let left: usize = left
            .map(|rest| rest.split(' ').next().unwrap().parse::<usize>().unwrap())
            .sum();
        assert!(folded.steps.len() <= most && folded.steps.len() + left == whole.steps.len());
    }
    assert_eq!(
        explained(&read(HORN), |options| options.cases = true).argument,
        Some(Argument::Cases)
    );
}

#[test]
fn a_factorization_and_a_cut_are_explained() {
    let in_dual_cone = |options: &mut ExplainOptions| options.cone = Cone::CompletelyPositive;
    let matrix = read("6 4 1; 4 6 3; 1 3 5");
    let report = explained(&matrix, in_dual_cone);
    assert_eq!(
        (report.inside, report.argument),
        (Some(true), Some(Argument::Factorization))
    );
    assert_identity(&matrix, "A", &report);
    assert!(!report.text.contains('−'));

    for matrix in [PENTAGON, "1 2; 2 1", "1 -1; -1 1"].map(read) {
        let report = explained(&matrix, in_dual_cone);
        assert_eq!(report.inside, Some(false));
        let table = report
            .text
            .split_once("K = ")
            .unwrap()
            .1
            .split("\n\n")
            .next()
            .unwrap();
        let rows = table.lines().map(|line| {
            line.trim()
                .trim_matches(['[', ']'])
                .split_whitespace()
                .map(|cell| value(cell, &[]))
                .collect()
        });
        let cut = Matrix::from_rows(&rows.collect::<Vec<Vec<Rational>>>()).unwrap();
        let inner: Rational = cut
            .rows()
            .concat()
            .iter()
            .zip(matrix.rows().concat())
            .map(|(k, a)| k * a)
            .sum();
        assert!(
            inner.is_negative()
                && sides(&report.text, "⟨K, A⟩")
                    .iter()
                    .all(|side| value(side, &[]) == inner)
        );
        if report.argument != Some(Argument::Nonnegative) {
            assert_identity(&cut, "K", &report);
        }
    }
}

#[test]
fn a_limit_gives_no_proof() {
    let stopped = &mut Monitor::default().with_time_limit(std::time::Duration::ZERO);
    let report = explain(&read(HORN), &ExplainOptions::default(), stopped).unwrap();
    assert_eq!((report.inside, report.limit), (None, Some(Limit::Time)));
}
