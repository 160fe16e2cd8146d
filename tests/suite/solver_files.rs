//! LP and MPS files, laid out as Gurobi, CPLEX, SCIP, HiGHS and PuLP write them.

use orthant::{Problem, ProblemReading, read_problem};

const GUROBI: &str =
    "\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n";

fn reading(text: &str) -> ProblemReading {
    read_problem(text).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn read(text: &str) -> Problem {
    reading(text).problem
}

#[track_caller]
fn assert_refused(text: &str, cause: &str, line: usize) {
    let error = read_problem(text).unwrap_err();
    let is_right = error.cause().contains(cause) && error.place().unwrap().line == line;
    assert!(is_right, "{error} in {text}");
}

#[track_caller]
fn assert_noted(text: &str, note: &str) {
    let notes = reading(text).notes;
    assert!(notes.concat().contains(note), "{notes:?} for {text}");
}

/// The template with `@` for a variable must give the same problem under any name.
#[track_caller]
fn assert_any_name(template: &str, names: &[&str], plain: &str) {
    for name in names {
        let problem = format!("{:?}", read(&template.replace('@', name)));
        let wanted = format!("{:?}", read(plain)).replace("\"v\"", &format!("{name:?}"));
        assert_eq!(problem, wanted, "{name}");
    }
}

#[test]
fn a_solver_may_write_any_name() {
    let names = [
        "on-peak", "item-1", "a+b", "3x", "-z", "a*b", "k<=1", "x[a,b-c]", "[k]", "(1,2)", "gen",
        "bin", "bounds", "st", "end", "End", "semi", "free", "max", "e1", "inf", "é",
    ];
    let plain = "max 3v + y + v^2; c: v + y <= 4; y >= 0; v binary";
    let gurobi = "Maximize\n  3 @ + y + [ 2\n   @ ^2 ] / 2 \nSubject To\n c: @ + y <= 4\nBounds\n @ <= 1\nBinaries\n @\nEnd\n";
    assert_any_name(&format!("{GUROBI}{gurobi}"), &names, plain);
    let scip = "\\ SCIP STATISTICS\nMaximize\n Obj: +3 @ +1 y + [ +2 @^2 ]/2\nSubject to\n c: +1 @ +1 y <= +4\n\
                Bounds\n 0 <= @ <= 1\nBinaries\n @\nEnd\n";
    assert_any_name(scip, &names, plain);
    let highs = "max\n obj: +3 @ +1 y + [ +2 @ * @ ]/2\nst\n c: +1 @ +1 y <= +4\nbounds\n @ <= 1\nbin\n @\ngen\nsemi\nend\n";
    assert_any_name(highs, &["gen", "bin", "st", "end", "on-peak"], plain);
}

#[test]
fn a_word_that_could_be_a_name_or_a_formula_is_refused() {
    let body = "Maximize\n 3 on-peak + y\nSubject To\n max-x: on-peak + y <= 4\nEnd";
    assert_refused(body, "one name or a formula", 2);
    assert_noted(
        &format!("{GUROBI}{body}"),
        "\"on-peak\" was read as one name",
    );
    let difference = "Minimize\n x-y\nSubject To\n c: x + y <= 4\nEnd";
    assert_eq!(
        read(difference),
        read("min x - y; c: x + y <= 4; x, y >= 0")
    );
    assert_refused(&format!("{GUROBI}{difference}"), "one name or a formula", 4);
    assert_refused(
        &format!("{GUROBI}Minimize\n x\nSubject To\n c: x + 2020 <= 1\nEnd"),
        "bare number",
        6,
    );
    assert_refused(
        "Maximize\nOBJ: gen\nSubject To\nc: gen <= 2\nBinaries\ngen\nEnd",
        "heading and a variable",
        6,
    );
}

#[test]
fn everyday_habits_in_an_lp_file_are_refused() {
    for (line, cause) in [
        (" c: x + 0.5 [ x^2 ] <= 1", "factor before a bracket"),
        (" c: 2 (x + y) <= 1", "round brackets"),
        (" c: x/2 + y <= 1", "division"),
        ("Binaries x, y", "only blanks"),
        ("Bounds x-y <= 1", "expected <="),
    ] {
        assert_refused(
            &format!("Minimize\n x + y\nSubject To\n{line}\nEnd"),
            cause,
            4,
        );
    }
    assert_noted(
        "Minimize\n price\nBinaries\n prize\nEnd",
        "\"prize\" is declared",
    );
}

#[test]
fn lazy_levels_empty_rows_and_text_after_the_end_are_read() {
    let text = "Maximize\n x\nSubject To\n e: <= 1\nLazy Constraints 2\n c: x + y <= 2\nEnd\nwell-known notes\nbounds";
    assert_eq!(
        read(text),
        read("max x; e: 0 <= 1; c: x + y <= 2; x, y >= 0")
    );
    assert_noted(text, "after End");
}

const FREE: &str = "NAME a model\nOBJSENSE MAX\nROWS\n N cost\n L c\n G q\nCOLUMNS\n x cost 3 c 1\n y cost -1\n y c 1\n \
                    M 'MARKER' 'INTORG'\n z q -1\n M 'MARKER' 'INTEND'\nRHS\n RHS cost -5 c 4\n RHS q 1\nBOUNDS\n\
                    * a comment\n UP B x 3\n FR B y\n BV B z\nQUADOBJ\n x x 2\n x y -2\nQCMATRIX q\n x x 1\n x y 0.5\n \
                    y x 0.5\nENDATA\n";

#[test]
fn mps_files_in_every_layout_give_one_problem() {
    let plain = read(
        "max 3x - y + x^2 - 2xy + 5; c: x + y <= 4; q: x^2 + xy - z >= 1; 0 <= x <= 3; z binary",
    );
    for text in [
        FREE.to_string(),
        FREE.replace("\n ", "\n"),
        FREE.replace('\n', "\r\n  "),
        FREE.replace("OBJSENSE MAX", "OBJSENSE\n    MAXIMIZE"),
        FREE.replace("OBJSENSE MAX", "*SENSE:Maximize"),
        FREE.replace("QUADOBJ", "QMATRIX\n y x -2"),
        FREE.replace("QUADOBJ", "QSECTION cost"),
        FREE.replace(" G q", "LAZYCONS 2\n G q\nUSERCUTS\n L cut"),
        FREE.replace(" RHS ", " ").replace(" B ", " "),
        FREE.replace(" BV B z\n", ""),
        FREE.replace(" FR B y", " MI B y\n UP B y 1e30\n UP other x 7"),
    ] {
        assert_eq!(read(&text), plain, "{text}");
    }
    let fixed = "NAME\nROWS\n N  COST\n G  ROW 1\nCOLUMNS\n    X 1       COST      2              ROW 1     1\n\
                 RHS\n              ROW 1     4\nBOUNDS\n UP           X 1       9\nENDATA";
    let wanted = format!(
        "{:?}",
        read("min\n 2 v\nst\n c: v >= 4\nbounds\n v <= 9\nend")
    );
    assert_eq!(
        format!("{:?}", read(fixed)),
        wanted
            .replace("\"v\"", "\"X 1\"")
            .replace("\"c\"", "\"ROW 1\"")
    );
}

#[test]
fn mps_ranges_and_bounds_follow_the_format() {
    let file = |kind: &str, range: i32, bounds: &str| {
        format!(
            "ROWS\n N f\n {kind} c\nCOLUMNS\n x f 1 c 1\nRHS\n R c 5\nRANGES\n R c {range}\nBOUNDS\n{bounds}\nENDATA"
        )
    };
    for (kind, range, first, second) in [
        ("L", 2, "<= 5", ">= 3"),
        ("L", -2, "<= 5", ">= 3"),
        ("G", 2, ">= 5", "<= 7"),
        ("G", -2, ">= 5", "<= 7"),
        ("E", 2, ">= 5", "<= 7"),
        ("E", -2, "<= 5", ">= 3"),
    ] {
        let wanted = format!("min\n x\nst\n c: x {first}\n c: x {second}\nend");
        assert_eq!(read(&file(kind, range, "")), read(&wanted));
    }
    for (bounds, wanted) in [
        (" UP B x -1", "-inf <= x <= -1"),
        (" UP B x -1\n LO B x -4", "-4 <= x <= -1"),
        (" FX B x 2.5", "x = 2.5"),
        (" LI B x 0", "generals\n x"),
        (" UI B x 8", "x <= 8\ngenerals\n x"),
    ] {
        let wanted = format!("min\n x\nst\n c: x = 5\nbounds\n{wanted}\nend");
        assert_eq!(read(&file("E", 0, bounds)), read(&wanted));
    }
    assert_noted(&file("E", 0, " UP B x -1"), "removes its lower bound");
    assert_noted(&FREE.replace(" BV B z\n", ""), "read as binary");
}

#[test]
fn a_doubtful_mps_file_is_refused_by_name_and_place() {
    for (old, new, cause, line) in [
        ("QUADOBJ", "QMATRIX", "use QUADOBJ", 24),
        ("QUADOBJ", "QUADOBJ\n y x -2", "use QMATRIX", 25),
        (" y c 1", " y d 1", "no row named \"d\"", 10),
        (" FR B y", " UP B w 1", "no column named \"w\"", 20),
        (" FR B y", " SC B y 1", "semi-continuous", 20),
        (" G q", " G c", "two rows", 6),
        (" N cost", " N cost 1 1 0 0", "multiple objectives", 4),
        ("ENDATA", "SOS\n S1 s\nENDATA", "special ordered sets", 30),
        ("ENDATA", "", "cut off", 28),
    ] {
        assert_refused(&FREE.replace(old, new), cause, line);
    }
}

#[test]
fn damaged_files_never_panic() {
    let lp = format!(
        "{GUROBI}Maximize\n  é-a + [ 2 gen ^2 ] / 2\nSubject To\n c-1: gen >= -1\nBinaries\n gen\nEnd"
    );
    let mut random = fastrand::Rng::with_seed(12);
    let alphabet: Vec<char> = [&lp, FREE].concat().chars().collect();
    let mut read_count = 0;
    for round in 0..4000 {
        let mut text: Vec<char> = [&lp, FREE][round % 2].chars().collect();
        let start = random.usize(..=text.len());
        let end = text.len().min(start + random.usize(..5));
        text.splice(start..end, random.choice(&alphabet).copied());
        read_count += usize::from(read_problem(String::from_iter(text)).is_ok());
    }
    assert!((100..3900).contains(&read_count));
}
