//! Reading and writing matrices with roots, functions and parameters.

use orthant::{Format, SymbolicMatrix, Symbols, read_symbolic, write_symbolic};

use crate::command::orthant;
use crate::paste::{REFUSALS, SAMPLES, matrix};

pub fn read(text: &str) -> SymbolicMatrix {
    let reading = read_symbolic(text, &Symbols::default());
    reading
        .unwrap_or_else(|error| panic!("{error} in {text}"))
        .matrix
}

/// The matrix in floats, with the parameters at 2, 3, 4 and so on.
fn floats(matrix: &SymbolicMatrix) -> Vec<f64> {
    let values: Vec<_> = matrix.parameters().zip(["2", "3", "4", "5"]).collect();
    let rounded = matrix.with_values(&values).unwrap().rounded(20).unwrap();
    rounded
        .rows()
        .concat()
        .iter()
        .map(|entry| entry.to_f64())
        .collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], text: &str) {
    let is_near =
        |(found, expected): (&f64, &f64)| (found - expected).abs() <= 1e-12 * expected.abs();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?} in {text}"
    );
}

#[test]
fn entries_have_the_values_that_floats_give() {
    use std::f64::consts::{E, PI};
    let root = f64::sqrt;
    for (entry, expected) in [
        ("2√6/3", 2.0 * root(6.0) / 3.0),
        ("Sqrt[3]/2", root(3.0) / 2.0),
        ("(Sqrt[5]-1)/2", (root(5.0) - 1.0) / 2.0),
        ("-2^(1/3)", -2_f64.cbrt()),
        ("7**-0.4", 7_f64.powf(-0.4)),
        ("np.cos(np.pi/8)", (PI / 8.0).cos()),
        ("math.tan(1)+sin(-100)", 1_f64.tan() + (-100_f64).sin()),
        ("exp(-30)*log(1e-9)", (-30_f64).exp() * 1e-9_f64.ln()),
        ("exp(40)/np.e", 40_f64.exp() / E),
        ("Max[Abs[1-Pi],2,Sqrt[2]]", PI - 1.0),
        ("rootof(x^3-x-1,1,2)", 1.324_717_957_244_746),
    ] {
        assert_near(&floats(&read(&format!("[{entry}]"))), &[expected], entry);
    }
    for (entry, expected) in [
        (r"\cos\frac{\pi}{5}", (PI / 5.0).cos()),
        (r"\sin^2 2\theta", 4_f64.sin().powi(2)),
        (r"\frac{\sqrt2}{\sqrt[3]{5}}", root(2.0) / 5_f64.cbrt()),
        (r"\lambda_{1} - 2\left| a - \lambda_1 \right|", 1.0),
        (r"\min\{0, ab - 7\}", -1.0),
    ] {
        assert_near(
            &floats(&read(&format!(
                r"\begin{{bmatrix}} {entry} \end{{bmatrix}}"
            ))),
            &[expected],
            entry,
        );
    }
}

#[test]
fn every_notation_takes_parameters() {
    for text in [
        "[a -b; -b 2a]",
        "a -b\n-b 2*a",
        "a,-b\n-b,a+a",
        "a\n-b 2a",
        "\tu\tv\nu\t1*a\t-b\nv\t-b\t2a",
        "{{a, -b}, {-b, 2 * a}}",
        "Matrix([[a, -3*b], [b, 2*a]])",
        r"\begin{pmatrix} \alpha & -\beta \\ -\beta & 2\alpha \end{pmatrix}",
        r"\begin{pmatrix} k_{1S} & -k_{2S} \\ -k_{2S} & 2k_{1S} \end{pmatrix}",
        "a*[1 0; 0 2] - b*(ones(2) - eye(2))",
        r"\frac{a}{2} \begin{bmatrix} 2 & 0 \\ 0 & 4 \end{bmatrix} - \begin{bmatrix} 0 & b \\ b & 0 \end{bmatrix}",
        "ax^2 - 2bxy + 2ay^2",
        "2b*x*y <= a*(x^2 + 2*y^2)",
        "V = lam1/1*h1**4 - lam2/0.5*h1**2*h2**2 + lam1/0.5*h2**4",
        r"V = \lambda_1 (H^\dagger H)^2 - 2\lambda_2 H^{\dagger} H S^2 + \frac{48\lambda_1}{4!} S^4",
        "V = λH (H†H)² - 2λHS (H†H) S² + 2λH S⁴",
        "[a.^1 -b; -b a.^2]",
        "V = l1*h^4 - 2*l2*h^2*s^2 + 2*l1*s^4",
        r"V = \lambda_1 |H|^4 - 2\lambda_2 |H|^2 S^2 + 2\lambda_1 S^4",
    ] {
        assert_near(&floats(&read(text)), &[2.0, -3.0, -3.0, 4.0], text);
    }
    for &(text, expected, _) in SAMPLES {
        assert_eq!(read(text).to_rational(), Some(matrix(expected)), "{text}");
    }
}

#[test]
fn every_format_reads_back() {
    let original = read(
        "[min(a,b,3) -(1+sqrt(5))/2 0; -(1+sqrt(5))/2 lambda1^2/cos(pi/7)+abs(b) 2^(2/3); 0 2^(2/3) 0]",
    );
    use Format::*;
    for format in [
        Plain,
        Csv,
        Matlab,
        Numpy,
        Latex,
        Mathematica,
        Julia,
        R,
        Markdown,
        Json,
        Compact,
        Form,
    ] {
        let text = write_symbolic(&original, format).unwrap();
        assert_near(&floats(&read(&text)), &floats(&original), &text);
    }
    assert!(write_symbolic(&original, MatrixMarket).is_err());
    // As they stand, these tables would have labels, a polynomial, or commas between their cells.
    for original in [
        "[a b/2 c/2; b/2 2 0; c/2 0 2]",
        "[mass x; x t]",
        "[t^2]",
        "[a rootof(x^2-2,1,2); rootof(x^2-2,1,2) t]",
    ]
    .map(read)
    {
        for format in [Csv, Markdown] {
            let text = write_symbolic(&original, format).unwrap();
            assert_near(&floats(&read(&text)), &floats(&original), &text);
        }
    }
}

#[test]
fn bad_formulas_are_refused_with_their_place() {
    let nested = format!("[{}2{}]", "sqrt(1+".repeat(30), ")".repeat(30));
    for (text, cause) in [
        (
            "[1 1/(sqrt(2)*sqrt(3)-sqrt(6)); 0 1]",
            "column 6: this denominator is zero",
        ),
        (
            "[1 1/(cos(1)^2+sin(1)^2-1); 0 1]",
            "column 6: this is zero, or too near",
        ),
        (
            "[1 sqrt(1-sqrt(2)); 0 1]",
            "column 4: this is the root of a negative",
        ),
        ("[1 log(0); 0 1]", "column 4: this needs a positive"),
        ("[1 tan(pi/2); 0 1]", "column 4: this denominator is zero"),
        ("[1 sqr(2); 0 1]", "not among the functions"),
        ("[1 cosh(t); 0 1]", "not among the functions"),
        ("[1 t+2i; 0 1]", "complex"),
        ("[t NaN; 0 1]", "finite"),
        ("[t 1O; 0 1]", "not a number"),
        ("t\t2-Jan\n2-Jan\tt", "is not a number"),
        ("[2^t]", "exponent"),
        (r"[\lambda_\-]", "out of place"),
        ("[t oo; oo 1]", "not a number"),
        ("[t t/21!; 0 1]", "limit"),
        (
            "V = a |H|^4 + b |H†S|^2",
            "column 19: only a field times its own",
        ),
        (r"\begin{pmatrix} \cos\pi/5 \end{pmatrix}", "brackets"),
        ("np.array([[sqrt(2)]], dtype=int)", "would round"),
        ("[1 t; t 1] + [1 0 0; 0 1 0; 0 0 1]", "order"),
        ("[1 t; t 1] * [1 0; 0 1]", "only be added"),
        ("x^3 + y^3 >= 2xy", "neither a quadratic form"),
        ("V = -mu^2*h^2 + l*h^4", "mass"),
        ("a^2*x^2 + b^2*y^2", "--variables"),
        ("[((1+sqrt(2))^1000)^1000]", "limit"),
        ("[exp(exp(100))]", "limit"),
        ("[t^100000]", "limit"),
        ("(x+y+k)^100 >= 0", "limit"),
        (&nested, "limit"),
    ] {
        let error = read_symbolic(text, &Symbols::default())
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error} in {text}");
    }
}

#[test]
fn what_is_refused_as_numbers_never_becomes_other_numbers() {
    for &(text, _) in REFUSALS.iter().filter(|refusal| refusal.1 != "limit") {
        let matrix = read_symbolic(text, &Symbols::default()).ok();
        assert_eq!(
            matrix.and_then(|reading| reading.matrix.to_rational()),
            None,
            "{text}"
        );
    }
}

#[test]
fn the_name_of_a_second_matrix_is_no_parameter() {
    let run = orthant(&["parse", "-e", "P = [2 1; 1 2]\nQ = [3 0; 0 3]"]);
    assert!(
        run.status == 2 && run.stderr.contains("more than one matrix"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_job_that_needs_numbers_points_at_an_unset_name() {
    for job in ["check", "classify", "stqp", "factor"] {
        let run = orthant(&[job, "-e", "[1 x; x 1]"]);
        assert!(
            run.status == 2
                && ["column 4", "--set", "conditions"]
                    .iter()
                    .all(|part| run.stderr.contains(part)),
            "{}",
            run.stderr
        );
    }
    for (arguments, cause) in [
        (["check", "[1 x; x 1]", "y=1"], "not a parameter"),
        (["check", "[1 2; 2 1]", "y=1"], "not a parameter"),
        (
            ["check", "[1 1/x; 1/x 1]", "x=0"],
            "column 6: at these values",
        ),
        (["factor", "[1 x; x 1]", "x=sqrt(1/2)"], "--digits"),
    ] {
        let run = orthant(&[arguments[0], "-e", arguments[1], "--set", arguments[2]]);
        assert!(
            run.status == 2 && run.stderr.contains(cause),
            "{}",
            run.stderr
        );
    }
    // The minimum of 3x² + 2xy + 2y² on the simplex is (6 − 1)/(3 + 2 − 2).
    assert!(
        orthant(&[
            "stqp",
            "-e",
            r"\begin{bmatrix} \lambda_1 & 1 \\ 1 & 2 \end{bmatrix}",
            "--set",
            "λ₁=3"
        ])
        .stdout
        .contains("5/3")
    );
}

#[test]
fn an_inequality_is_answered_in_its_own_variables() {
    let form = |text| orthant(&["check", "--json", "-e", text]).json()["form"].clone();
    assert_eq!(form("(a+b+c+d)^2 >= 4(ab+bc+cd)")["holds"], true);
    assert_eq!(form("x^2 + y^2 > 2xy")["holds"], false);
    let refuted = form("5pq <= (p+q)^2");
    let [p, q] = [0, 1].map(|at| {
        refuted["point"][at]
            .as_str()
            .unwrap()
            .parse::<i64>()
            .unwrap()
    });
    assert!(refuted["variables"] == serde_json::json!(["p", "q"]) && 5 * p * q > (p + q).pow(2));
}

#[test]
fn damaged_formulas_never_panic() {
    let samples = [
        r"\frac{1}{\sqrt2}\begin{pmatrix} \lambda_{1} & -\cos^2\frac{\pi}{5} \\ |t| & \sqrt[3]{2} \end{pmatrix}",
        "np.array([[min(a, b), 2**(1/3)], [np.cos(np.pi/8), 1/(t-1)]]) + t*eye(2)",
        "V = l1*h^4 + √6 s^4 >= k(h²s²) - x[1]^4",
        "double A[2][2] = {{1.0f, -std::sqrt(2)/3}, {pow(M_PI, 2), (t + 1.0).powi(2)}};",
        "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 t\n2 1 -sqrt(2)",
        "2#1,min(a,b),t",
        "Title\n,H,S\nH,a,-b\nS,-b,a + 1",
        "a,log(2)\nrootof(x^2-2,1,2),{\\[Mu]1}",
    ];
    let alphabet: Vec<char> = samples.concat().chars().collect();
    let (mut random, mut read_count) = (fastrand::Rng::with_seed(15), 0);
    for round in 0..3000 {
        let mut text: Vec<char> = samples[round % samples.len()].chars().collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=text.len());
            let end = text.len().min(start + random.usize(..4));
            text.splice(
                start..end,
                random.choice(&alphabet).copied().filter(|_| random.bool()),
            );
        }
        if let Ok(reading) = read_symbolic(String::from_iter(text), &Symbols::default()) {
            read_count += usize::from(write_symbolic(&reading.matrix, Format::Latex).is_ok());
        }
    }
    assert!((100..2900).contains(&read_count), "{read_count}");
}
