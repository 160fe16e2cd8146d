//! Binary matrix files, and graphs. The workbooks in tests/data were written by openpyxl.

use orthant::{Graph, read_graph, read_matrix};

use crate::paste::matrix;
use crate::reading_properties::mutate;

const LABELLED: &[u8] = include_bytes!("../data/labelled.xlsx");

pub fn npy(kind: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [
        b"\x93NUMPY\x01\x00",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

#[test]
fn binary_floats_become_their_shortest_decimals() {
    let doubles = npy(
        "<f8",
        "2, 2",
        [0.1f64, -2.0, -2.0, 1e22]
            .map(f64::to_le_bytes)
            .as_flattened(),
    );
    let singles = npy(
        ">f4",
        "2, 2",
        [0.1f32, -2.0, -2.0, 1e22]
            .map(f32::to_be_bytes)
            .as_flattened(),
    );
    for file in [doubles, singles] {
        let reading = read_matrix(file).unwrap();
        assert_eq!(
            reading.matrix,
            matrix("1/10 -2; -2 10000000000000000000000")
        );
        assert!(reading.notes[0].contains("shortest decimal"));
    }
}

#[test]
fn binary_integers_keep_their_sign_and_size() {
    let read = |kind, data: &[u8]| read_matrix(npy(kind, "1, 1", data)).unwrap().matrix;
    assert_eq!(read("|i1", &[0xfe]), matrix("-2"));
    assert_eq!(read(">i2", &[0xfe, 0]), matrix("-512"));
    assert_eq!(
        read("<i8", &i64::MIN.to_le_bytes()),
        matrix("-9223372036854775808")
    );
    assert_eq!(read("<u8", &[0xff; 8]), matrix("18446744073709551615"));
}

#[test]
fn a_workbook_is_read_like_its_pasted_cells() {
    let reading = read_matrix(LABELLED).unwrap();
    assert_eq!(reading.matrix, matrix("1/10 -2; -2 1/3"));
    assert!(
        reading
            .notes
            .iter()
            .any(|note| note.contains("\"Data\" was read"))
    );
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    for (file, cause) in [
        (npy("<f8", "1, 1", &f64::NAN.to_le_bytes()), "NaN"),
        (npy("<c16", "1, 1", &[0; 16]), "float64"),
        (npy("<f8", "4,", &[0; 32]), "not a square"),
        (npy("<f8", "2, 2", &[0; 31]), "cut off"),
        (npy("<f8", "10001, 10001", &[]), "limit"),
        (
            include_bytes!("../data/date.xlsx").into(),
            "cell B1: a spreadsheet shows this cell as a date",
        ),
        (
            include_bytes!("../data/formula.xlsx").into(),
            "cell A2: this formula has no stored value",
        ),
        (LABELLED[..LABELLED.len() / 2].into(), "damaged"),
        (b"\x1f\x8b\x08".into(), "gzip"),
    ] {
        let error = read_matrix(file).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_damaged_workbook_is_never_misread() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let mut bytes = LABELLED.to_vec();
        bytes[random.usize(4..LABELLED.len())] = random.u8(..);
        assert!(
            read_matrix(bytes)
                .ok()
                .is_none_or(|reading| reading.matrix == matrix("1/10 -2; -2 1/3"))
        );
    }
}

/// The path 1, 2, 3, 4 in each notation, and a part of a note.
const PATHS: [(&str, &str); 13] = [
    ("c a path\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n", ""),
    (
        "\u{feff}C path\r\n\r\nP COL 4 3\r\nE 2 1\r\n  e\t3 2 \r\nc between\r\ne 3 4",
        "",
    ),
    ("p edge 4 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3", ""),
    ("p edge 4 6\ne 1 2\ne 2 3\ne 3 4", "states 6 edges"),
    ("p edge 4 4\nn 1 7\ne 1 2\ne 2 3\ne 3 4\ne 4 4", "weights"),
    ("# a path\n1 2\n2 3 % middle\n4 3", "vertices 1 to 4"),
    ("0 1 {}\n1 2 {}\n2 3 {}", "from 0"),
    ("Source,Target\n1,2\n2,3\n3,4", "heading"),
    ("1-2; 2-3; 3-4", "vertices 1 to 4"),
    ("[(1, 2), (2, 3), (3, 4)]", "vertices 1 to 4"),
    ("ash elm\nelm oak\noak yew", "3 is \"oak\""),
    ("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0", "adjacency"),
    (
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 2\n4 3",
        "adjacency",
    ),
];

#[test]
fn reads_graphs() {
    for (text, note) in PATHS {
        let reading = read_graph(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(
            reading.graph,
            Graph::from_fn(4, |i, j| i == j + 1),
            "{text:?}"
        );
        assert!(
            reading.notes.concat().contains(note) && reading.notes.is_empty() == note.is_empty(),
            "{text:?}: {:?}",
            reading.notes
        );
    }
}

#[test]
fn bad_graphs_are_refused_with_the_cause() {
    for (text, cause) in [
        ("", "empty"),
        (
            "p edge 3 1\ne 1 4",
            "line 2, column 5: \"4\" is not a vertex from 1 to 3",
        ),
        ("p edge 3 1\ne 0 1", "from 1 to 3"),
        ("p edge 3 3\ne 1 2", "cut off"),
        ("p edge 3 1\ne 1", "two vertices"),
        ("p edge 3 1\np edge 3 1", "neither"),
        ("p edge 10001 0", "limit"),
        ("e 1 2", "p edge"),
        ("1 99999999999999999999999\n1 2", "limit"),
        ("5 2\n1 2\n2 3", "an edge or the size"),
        ("1 2 0.5 1\n2 3", "not an edge"),
        ("1 2\n2 x\n3 1", "\"x\" is not a vertex"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0", "symmetric"),
    ] {
        let error = read_graph(text)
            .map(|reading| reading.notes)
            .expect_err(text)
            .to_string();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn damaged_graphs_never_panic() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..10_000 {
        let mut bytes = PATHS[random.usize(..PATHS.len())].0.as_bytes().to_vec();
        mutate(
            &mut bytes,
            PATHS[random.usize(..PATHS.len())].0.as_bytes(),
            &mut random,
        );
        assert!(
            read_graph(bytes)
                .ok()
                .is_none_or(|reading| reading.graph.order() > 0)
        );
    }
}
