//! Quadratic problems as tools and people write them.

use orthant::{Problem, SolveMethod, read_problem};

use crate::solve::{assert_optimum, solved};

fn read(text: impl AsRef<[u8]>) -> Problem {
    read_problem(text.as_ref())
        .unwrap_or_else(|error| panic!("{error} in {}", String::from_utf8_lossy(text.as_ref())))
        .problem
}

const PLAIN: &str =
    "max 3x - y + x^2 - 2xy + 5; c1: x + y <= 4; c2: x^2 + y^2 - z >= 1; 0 <= x <= 3; z binary";

#[test]
fn lp_files_of_three_tools_give_one_problem() {
    let cplex = "\\ENCODING=ISO-8859-1\n\\Problem name: test\n\nMaximize\n obj: 3 x - y + [ 2 x ^2 - 4 x * y ] / 2 + 5\n\
                 Subject To\n c1: x + y <= 4\n c2: - z + [ x ^2 + y ^2 ] >= 1\nBounds\n 0 <= x <= 3\n      y Free\n \
                 0 <= z <= 1\nBinaries\n z \nEnd\n";
    let gurobi = "\\ LP format\nMaximize\n  3 x - y + 5 + [ 2 x ^2\n   - 4 x * y ] / 2 \nSubject To\n c1: x + y <= 4\n \
                  c2: - z + [ x ^2 + y ^2 ] >= 1\nBounds\n x <= 3\n -infinity <= y <= +infinity\nBinaries\n z\nEnd";
    let scip = "\\ statistics\nMaximize\n Obj: +3 x -1 y +5 + [ +2 x^2 -4 x * y ]/2\nSubject to\n c1: +1 x +1 y <= +4\n \
                c2: -1 z + [ +1 x^2 +1 y^2 ] >= +1\nBounds\n 0 <= x <= 3\n -1e+30 <= y <= 1e+20\nBinaries\n z\nGenerals\nEnd";
    let terse = "\\* a comment\nof two lines *\\\nMAX\n3x-y+[2x^2-4x*y]/2+5 \\ more\ns.t.\nc1:\nx+y=<4\nc2:-z+[x*x+y^2]=>1\n\
                 BOUNDS\n3>=x\ny>=-INF\nBIN\nz\nsemi-continuous\nEND\n\n";
    for text in [cplex, gurobi, scip, terse] {
        assert_eq!(read(text), read(PLAIN), "{text}");
        assert_eq!(read(text.replace('\n', "\r\n")), read(PLAIN));
        assert_eq!(read(text.replace('\n', "\r")), read(PLAIN));
        assert_eq!(
            read(
                format!("\u{feff}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect::<Vec<_>>()
            ),
            read(PLAIN)
        );
    }
}

#[test]
fn lp_files_have_their_own_names_bounds_and_ranges() {
    let text = "Minimize\n x[1,2] + 2 t_x#1 + 3e1 e1 - end + [ 2 x[1,2] * y(3) ] / 2\nSubject To\n -1 <= x[1,2] - y(3) <= 1\n \
                R2: e1 + end = 2.5\n max: end <= 2\nBounds\n y(3) = 2\nGenerals\n e1\nEnd";
    assert!(
        read(text)
            .variables()
            .eq(["x[1,2]", "t_x#1", "e1", "end", "y(3)"])
    );
    assert_optimum(
        &solved(text, SolveMethod::Auto),
        1.0 + 30.0 - 1.5 + 2.0,
        1e-6,
    );
}

#[test]
fn everyday_notation_has_many_spellings() {
    for text in [
        "Maximize: 3*x − y + x² − 2·x·y + 5\nsubject to\n  c1: x + y ≤ 4\n  c2: x**2 + y**2 ≥ 1 + z\n  x ∈ [0, 3], z ∈ {0, 1}",
        "# a comment\nMAX f(x, y) = 3x - y +\n x(x - 2y)\n + 5 s.t. c1: 4 >= x + y, c2: x^2 + y^2\n >= z + 1 % more\nx >= 0 and 2x <= 6\nbinary z",
        "max (6x - 2y)/2 + (x - y)^2 - y^2 + 10/2; c1: x + y <= 4; c2: x^{2} + yy - z >= 1; 3 >= x >= 0; z is binary; -inf <= y <= inf.",
    ] {
        assert_eq!(read(text), read(PLAIN), "{text}");
    }
    assert!(
        read("min x_1 x₂ + x[3]x_{4} + price * qty + x1x2")
            .variables()
            .eq(["x1", "x2", "x3", "x4", "price", "qty"])
    );
    assert_eq!(
        read("min xy^1 + 1e1x; 0 <= x, y <= 1"),
        read("min x*y + 10*x; x, y >= 0; x, y <= 1")
    );
}

#[test]
fn latex_is_read_as_papers_write_it() {
    for text in [
        r"\max 3x - y + x^{2} - 2xy + \frac{10}{2} \quad \text{s.t.} \quad c1: x + y \le 4, \; c2: x^2 + y^2 \geq 1 + z, \; 0 \leq x \leq 3, \; z \in \{0, 1\}",
        r"\begin{align*}
          \max_{x, y, z} \quad & \frac{6x - 2y}{2} + x \cdot \left( x - 2y \right) \\
          & + 5 \\[2pt]
          \text{subject to} \quad & c1: x + y \leqslant 4, \\
          & c2: x^2 + y^2 - z \ge 1 \nonumber \\
          & x \in [0, 3], \ y \in \mathbb{R}, \ z \text{ binary}.
          \end{align*}",
        r"$$\begin{array}{ll} \underset{0 \le x \le 3}{\text{maximize}} & 3x - y + x^2 - \tfrac42 xy + 5 \\
          \mathrm{s.t.} & c1: x + y \le 4 \\ & c2: x^2 + y^2 \ge z + 1 \\ & -\infty < y < \infty \\ & z \in \{0,1\} \end{array}$$",
        r"\[ \max\limits_{v \in \mathbb{R}^3} 3x - y + x^2 - 2xy + 5 \text{ such that } c1: x + y \le 4; c2: x^2 + y^2 - z \ge 1;
          x \le 3; x \in \mathbb{R}_+; z \in \mathbb{Z}_{\ge 0}; z \le 1 \]",
    ] {
        assert_eq!(read(text), read(PLAIN), "{text}");
    }
    let greek = read(r"\min \lambda_1^2 + \mu x_{12} + \frac{x_{12}}{2}");
    assert!(greek.variables().eq(["lambda_1", "mu", "x12"]));
    for (text, cause) in [
        (r"\min \sum_{i} x_i^2", "\\sum is not supported"),
        (r"\min \sqrt{x}", "function"),
        (r"\min \pi x", "\\pi is not supported"),
        (r"\min 1\frac12 x", "two readings"),
        (r"\min \frac{1}{x}", "division by a variable"),
        (r"\min x \text{ s.t. } x \neq 1", "not equal"),
        (r"\min_{x \in \mathbb{R}^2_+} x_1 - x_2", "expected"),
    ] {
        let error = read_problem(text).unwrap_err();
        assert!(error.cause().contains(cause), "{error} in {text}");
    }
}

#[test]
fn choices_are_noted() {
    for (text, note) in [
        ("min x", "may be negative"),
        ("min\n x\nend", "at least 0"),
        ("min x + X", "different variables"),
        ("min dx + dy", "one variable"),
        ("min x; x > 1", "strict"),
        ("min\n x\nbounds\n x <= -1\nend", "negative upper bound"),
    ] {
        assert!(
            read_problem(text.as_bytes())
                .unwrap()
                .notes
                .iter()
                .any(|found| found.contains(note)),
            "{text}"
        );
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_place() {
    let lp = |middle: &str| format!("Minimize\n obj: x\nSubject To\n{middle}\nEnd");
    for (text, cause, line) in [
        (lp("SOS\n s1: S1:: x:1 y:2"), "special ordered sets", 4),
        (lp("Semi-Continuous\n x"), "semi-continuous", 4),
        (
            lp("General Constraints\n g: y = MAX ( x , z )"),
            "general constraints",
            4,
        ),
        (lp("PWLObj\n x: (1, 1) (2, 3)"), "piecewise-linear", 4),
        (lp(" c: b = 1 -> x >= 1"), "indicator", 4),
        (lp(" c: [ x ^3 ] <= 1"), "exponents", 4),
        (lp(" c: [ x * y * z ] <= 1"), "degree", 4),
        (lp(" c: x^2 <= 1"), "[ ]", 4),
        (lp(" c: x >= 1 + y"), "right-hand side", 4),
        (lp(" c: x + y\n d: x >= 1"), "expected <=", 5),
        (lp(" c: 1.2.3 x >= 1"), "not a number", 4),
        (lp(" c: 1e300 x >= 1"), "out of range", 4),
        (
            "Minimize multi-objectives\n a: x\nEnd".into(),
            "multiple objectives",
            1,
        ),
        ("Minimize\n obj: [ x^2 ]\nEnd".into(), "/ 2", 2),
        (
            "Minimize\n obj: x\nSubject To\n c: x >= 1".into(),
            "cut off",
            4,
        ),
        ("NAME test\nROWS\n N obj".into(), "ENDATA", 3),
        ("min x^3".into(), "degree above 2", 1),
        ("min x + y + z\nxyz <= 1".into(), "degree above 2", 2),
        ("min sin(x)".into(), "function sin", 1),
        ("min x\n1/x <= 2".into(), "division by a variable", 2),
        ("min x^0.5".into(), "whole numbers", 1),
        ("min |x|".into(), "absolute", 1),
        ("min x\nx != 1".into(), "not equal", 2),
        ("min x\nx in {1, 2}".into(), "supported sets", 2),
        ("min x\nx + y".into(), "expected a constraint", 2),
        ("min (x + 1".into(), "closes", 1),
        ("x + y <= 1".into(), "min or max", 1),
        (format!("min {}x", "(".repeat(100)), "nested", 1),
        (format!("min x{}", "^1".repeat(100)), "nested", 1),
        ("min ((9^99)^99)^99 x".into(), "too large", 1),
    ] {
        let error = read_problem(text.as_bytes()).unwrap_err();
        assert!(
            error.cause().contains(cause) && error.place().unwrap().line == line,
            "{error} in {text}"
        );
    }
}

#[test]
fn damaged_text_never_panics() {
    let lp = "\\* c *\\\nMaximize\n obj: 3 x[1] + [ 2 x ^2 - 4 x * y ] / 2\nst\n c: -1 <= x + y <= 4\nBounds\n y free\nBin\n z\nEnd";
    let written = "max f(x) = x_1² + (x₂ − 1)^{2}/3 s.t. 0 ≤ x1, x2 ≤ 1; c: x1x2 >= 0.1\nx1 ∈ {0, 1}, binary y";
    let mut random = fastrand::Rng::with_seed(6);
    let alphabet: Vec<char> = [lp, written].concat().chars().collect();
    let mut read_count = 0;
    for round in 0..6000 {
        let mut text: Vec<char> = [lp, written][round % 2].chars().collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=text.len());
            let end = text.len().min(start + random.usize(..5));
            text.splice(
                start..end,
                random.choice(&alphabet).copied().filter(|_| random.bool()),
            );
        }
        read_count += usize::from(read_problem(String::from_iter(text).as_bytes()).is_ok());
    }
    assert!((100..5900).contains(&read_count));
}
