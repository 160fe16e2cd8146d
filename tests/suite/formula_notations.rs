//! Formulas in declarations, Matrix Market, the compact format, workbooks and tables without brackets.

use orthant::{Symbols, read_symbolic};

use crate::command::{orthant, scratch};
use crate::formulas::read;
use crate::workbooks::one_sheet;

#[track_caller]
fn assert_reads(input: impl AsRef<[u8]>, expected: &str) {
    let text = String::from_utf8_lossy(input.as_ref());
    let found = read_symbolic(&input, &Symbols::default())
        .unwrap_or_else(|error| panic!("{error} in {text}"))
        .matrix;
    let expected = read(expected);
    assert!(found.parameters().eq(expected.parameters()), "{text}");
    let values: Vec<_> = expected
        .parameters()
        .zip(["2", "3", "5", "7", "11", "13"])
        .collect();
    let [found, expected] =
        [&found, &expected].map(|matrix| matrix.with_values(&values).unwrap().rounded(20).unwrap());
    assert_eq!(found, expected, "{text}");
}

#[track_caller]
fn assert_refused(input: impl AsRef<[u8]>, cause: &str) {
    let text = String::from_utf8_lossy(input.as_ref());
    let error = read_symbolic(&input, &Symbols::default())
        .expect_err(&text)
        .to_string();
    assert!(error.contains(cause), "{error} in {text}");
}

#[test]
fn a_declaration_has_the_arithmetic_of_its_language() {
    let declared = |entry| format!("double A[1][1] = {{{{{entry}}}}};");
    for (entry, expected) in [
        ("-std::sqrt(2)/3", "-sqrt(2)/3"),
        ("pow(M_PI, 2)*1/4", "pi^2/4"),
        ("(1.0/2.0)*M_SQRT2 + M_PI_4", "sqrt(2)/2+pi/4"),
        ("2.0f*sqrtf(3) + 1f/2", "2*sqrt(3)+1/2"),
        ("Math.cos(Math.PI/5) - Math.E", "cos(pi/5)-exp(1)"),
        (
            "-2.0_f64.sqrt() + (1.0 + t).abs().powi(2)",
            "(1+t)^2-sqrt(2)",
        ),
        (
            "f64::sqrt(3.0)*std::f64::consts::FRAC_1_SQRT_2",
            "sqrt(6)/2",
        ),
        ("fmin(l[0], l[1])/2", "min(l0,l1)/2"),
    ] {
        assert_reads(declared(entry), &format!("[{expected}]"));
    }
    for (entry, cause) in [
        ("1/2*sqrt(2)", "column 21: in this language 1/2 is 0"),
        ("pow(2, 1/3)", "1/2 is 0"),
        ("t + (1 + 2)/-max(3, 4)", "1/2 is 0"),
        ("t^2", "column 21: this language has no sign for a power"),
        ("(double)-t", "cast"),
        ("abs(t)", "fabs"),
        ("2 t", "missing"),
        ("0x10", "missing"),
        ("010*t", "octal"),
        ("foo(2)", "not a known function"),
        ("Own.max(a, b)", "not known"),
        ("std::numbers::phi", "not among"),
    ] {
        assert_refused(declared(entry), cause);
    }
    assert_refused(
        "int A[1][1] = {{sqrt(2)}};",
        "column 17: an array of integers",
    );
    assert_refused("double A[3][3] = {{1, t}, {t, 1}};", "cut off");
    let identifiers = read("double A[2][2] = {{a, ab}, {ab, b}};");
    assert!(identifiers.parameters().eq(["a", "ab", "b"]));
}

#[test]
fn lists_of_entries_take_formulas() {
    let market = |rest| format!("%%MatrixMarket matrix {rest}");
    assert_reads(
        "2#1, -sqrt(2), min(a, b)",
        "[1 -sqrt(2); -sqrt(2) min(a,b)]",
    );
    assert_refused("2#1,t,2 each", "column 9: \"each\" is not a number");
    assert_refused("2#1,t,2\nend", "line 2");
    assert_refused("2#1,1O,2", "not a number");
    for (rest, expected) in [
        (
            "array real symmetric\n3 3\na\nb\n0\n1\n-pi\n2",
            "[a b 0; b 1 -pi; 0 -pi 2]",
        ),
        ("array real general\n2 2\n1\nt\n3*t\n2", "[1 2t; 2t 2]"),
        (
            "coordinate real symmetric\n2 2 3\n1 1 t\n2 1 -t\n1 1 1",
            "[t+1 -t; -t 0]",
        ),
        (
            "coordinate real general\n2 2 2\n1 1 t\n2 1 -t",
            "[t -t/2; -t/2 0]",
        ),
    ] {
        assert_reads(market(rest), expected);
    }
    for (rest, cause) in [
        ("array real general\n1 1\n1 + t", "line 3, column 3: blanks"),
        (
            "array integer general\n1 1\nt",
            "line 3, column 1: a file of integers",
        ),
        (
            "array real skew-symmetric\n2 2\nt",
            "line 3, column 1: a skew",
        ),
        (
            "coordinate real symmetric\n2 2 2\n1 2 t\n2 1 t",
            "line 4, column 5: this entry is given twice",
        ),
    ] {
        assert_refused(market(rest), cause);
    }
}

#[test]
fn labels_and_entries_are_told_apart() {
    for (text, expected) in [
        (",H,S\nH,l1,l3/2\nS,l3/2,l2", "[l1 l3/2; l3/2 l2]"),
        ("My model\n,H,S\nH,a,b\nS,b,c", "[a b; b c]"),
        (",h,s\nH,a,b\nS,b,c", "[a b; b c]"),
        ("H,S\na,b\nb,c", "[a b; b c]"),
        ("H,a,b\nS,b,c", "[a b; b c]"),
        ("| |H|S|\n|-|-|-|\n|H|a|b|\n|S|b|c|", "[a b; b c]"),
        ("    0      1\n0   a     -b\n1  -b  a + b", "[a -b; -b a+b]"),
        (
            "⎡ 3     -√6   ⎤\n⎢             ⎥\n⎣-√6  1 + 2⋅√3⎦",
            "[3 -√6; -√6 1+2√3]",
        ),
        (
            "a,-b,a*b\n-b,a + b,1\na*b,1,2*b",
            "[a -b a*b; -b a+b 1; a*b 1 2b]",
        ),
        ("t,1,2\n1,t,3\n2,3,t", "[t 1 2; 1 t 3; 2 3 t]"),
        ("a,b,c\nb,d,e\nc,e,f", "[a b c; b d e; c e f]"),
    ] {
        assert_reads(text, expected);
    }
    for (text, cause) in [
        ("x,y,z\n1,2,3\n4,5,6", "not square"),
        ("Title\n1 2", "not square"),
        ("name,age\nalice,bob", "no matrix"),
        ("1,2\nz,1", "\"z\" is not a number"),
        ("1,sqrt(2)\nsqrt(2),3 kg", "\"kg\" is not a number"),
        ("a,1,2\n1,b,3\n2,3,c", "labels or entries"),
        ("name,H,S\nH,l1,l3\nS,l3,l2", "labels or entries"),
        ("1 1 sqrt(2)\n1 2 -1\n2 2 3", "triplets"),
        (
            "⎡ 2   ⎤\n⎢a   1⎥\n⎢     ⎥\n⎣1   b⎦",
            "drawn over several lines",
        ),
    ] {
        assert_refused(text, cause);
    }
}

/// A workbook in which each cell that is no number is text.
fn sheet(rows: &[&str]) -> Vec<u8> {
    let cell = |cell: &str| match cell.parse::<f64>().is_ok()
        || cell.is_empty()
        || cell.starts_with('<')
    {
        true => cell.to_owned(),
        false => format!("<is><t>{cell}</t></is>"),
    };
    let row = |row: &&str| {
        let (hidden, row) = row.split_at(usize::from(row.starts_with('!')));
        hidden.to_owned() + &row.split('|').map(cell).collect::<Vec<_>>().join("|")
    };
    let rows: Vec<_> = rows.iter().map(row).collect();
    one_sheet(&rows.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn text_in_a_workbook_is_a_formula_and_a_computed_cell_is_its_value() {
    assert_reads(sheet(&["1|-sqrt(2)", "-sqrt(2)|2"]), "[1 -√2; -√2 2]");
    assert_reads(
        sheet(&["My model", "", "||H|S", "|H|a|b", "|S|b|a + b"]),
        "[a b; b a+b]",
    );
    assert_reads(sheet(&["a|b", "b|c"]), "[a b; b c]");
    assert_reads(sheet(&["1|-t", "!7|7", "-t|2"]), "[1 -t; -t 2]");
    let computed = "t|<f>SQRT(2)</f><v>1.4142135623730951</v>";
    assert_reads(sheet(&["1|t", computed]), "[1 t; t 1.4142135623730951]");
    assert_refused(
        sheet(&["1|t", "t|<f>SQRT(2)</f>"]),
        "cell B2: this formula has no stored value",
    );
    assert_refused(
        sheet(&["1|0", "0|sqrt(-2)"]),
        "cell B2: this is the root of a negative",
    );
    assert_refused(sheet(&["x|y|z", "1|2|3", "4|5|6"]), "not square");
    assert_refused(sheet(&["a|-b|-b", "-b|a"]), "cell A1: row 1 has 3 entries");
    assert_refused(sheet(&["name|city", "Ann|Rome"]), "no matrix");
}

#[test]
fn a_workbook_can_be_scanned() {
    let path = scratch("scanned-workbook").join("table.xlsx");
    std::fs::write(&path, sheet(&["Points", "a|b|note", "4|-2|edge", "0.5|-1"])).unwrap();
    let run = orthant(&[
        "check",
        "-e",
        "[a b; b 1]",
        "--scan",
        path.to_str().unwrap(),
    ]);
    assert_eq!(
        run.stdout,
        "a,b,note,verdict\n4,-2,edge,copositive-boundary\n0.5,-1,,not-copositive\n"
    );
}
