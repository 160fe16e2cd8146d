//! Formats that are not read. Naming one, and what to export instead, helps more than its first odd token.

use super::Source;
use crate::Error;

/// A format shows itself within this many characters.
const HEAD: usize = 2_000;

const AS_TABLE: &str = "export the matrix as CSV or .npy";
const AS_EDGES: &str = "export an edge list or a DIMACS file, as with write_edgelist in NetworkX";
const AS_CSV: &str = "export it with to_csv";

/// How a text starts, in lower case and without blanks; what else it holds; its name; and the way out.
const FORMATS: [(&str, &str, &str, &str); 22] = [
    ("<", "<graphml", "GraphML", AS_EDGES),
    ("<", "<gexf", "GEXF", AS_EDGES),
    (
        "<",
        "<table",
        "an HTML table",
        "copy its cells from a browser, or export them as CSV",
    ),
    (
        "<",
        "<html",
        "an HTML page",
        "copy the table from a browser, or export it as CSV",
    ),
    ("<?xml", "", "an XML file", AS_TABLE),
    ("graph[", "", "GML", AS_EDGES),
    ("creator\"", "graph[", "GML", AS_EDGES),
    ("graph", "{", "Graphviz's DOT", AS_EDGES),
    ("digraph", "{", "Graphviz's DOT", AS_EDGES),
    ("/*", "graph{", "Graphviz's DOT", AS_EDGES),
    ("strict", "graph", "Graphviz's DOT", AS_EDGES),
    ("*vertices", "", "a Pajek file", AS_EDGES),
    ("*network", "*vertices", "a Pajek file", AS_EDGES),
    ("leda.graph", "", "a LEDA file", AS_EDGES),
    (
        ">>sparse6<<",
        "",
        "sparse6",
        "export graph6 or an edge list",
    ),
    (
        ">>digraph6<<",
        "",
        "digraph6",
        "export graph6 or an edge list",
    ),
    ("{\"", "\"nodes\":", "a graph in JSON", AS_EDGES),
    ("{\"", "\"data\":[", "pandas' JSON of a data frame", AS_CSV),
    ("{\"", "\":{\"", "pandas' JSON of a data frame", AS_CSV),
    ("[{\"", "\":", "pandas' JSON of a data frame", AS_CSV),
    (
        "{'",
        "':[",
        "a dictionary of lists",
        "export a table as CSV, or a graph as an edge list",
    ),
    (
        "{'",
        "':{",
        "a dictionary of columns, as pandas writes it",
        AS_CSV,
    ),
];

/// The first bytes of a binary file, and what it is.
const BINARY_FILES: [(&[u8], &str); 15] = [
    (
        b"\x1f\x8b",
        "a gzip archive: unpack it first, or export the matrix as CSV",
    ),
    (
        b"PK\x03\x04",
        "a zip archive or a workbook, where text is needed",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "an old or encrypted Office file: save it as .xlsx or CSV",
    ),
    (b"%PDF-", "a PDF file: copy the text out of it"),
    (b"MATLAB 5.0", MAT_FILE),
    (b"MATLAB 7.3", MAT_FILE),
    (
        b"\0\0\0\0",
        "a binary file, perhaps a MATLAB .mat file of version 4: export the matrix as CSV",
    ),
    (b"Octave-1-", "a binary file of Octave: save it with -text"),
    (b"\x89HDF", "an HDF5 file: export the matrix as CSV or .npy"),
    (b"PAR1\x15", "a Parquet file: export the matrix as CSV"),
    (b"ARROW1\0", "a Feather file: export the matrix as CSV"),
    (b"\x80\x04\x95", PICKLE),
    (b"\x80\x05\x95", PICKLE),
    (b"\x89PNG", PICTURE),
    (b"\xff\xd8\xff", PICTURE),
];
const MAT_FILE: &str = "a MATLAB .mat file: export it with writematrix";
const PICKLE: &str = "a Python pickle: export the matrix as CSV or .npy";
const PICTURE: &str = "a picture, where text is needed";

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    match BINARY_FILES.iter().find(|file| bytes.starts_with(file.0)) {
        Some((_, kind)) => Err(Error::new(format!("this is {kind}"))),
        None => Ok(()),
    }
}

/// Refuses `text`, a slice of the source, if it starts like one of the formats.
pub(super) fn refuse_text(text: &str, source: Source) -> Result<(), Error> {
    let head: String = text
        .chars()
        .take(HEAD)
        .filter(|character| !character.is_whitespace())
        .map(|character| character.to_ascii_lowercase())
        .collect();
    // An edge list may start with a vertex called graph, and has `{}` after each edge.
    let is_edge = text.lines().next().is_some_and(|line| line.ends_with("{}"));
    let fits =
        |(start, mark, ..): &&(&str, &str, _, _)| head.starts_with(start) && head.contains(mark);
    match FORMATS.iter().find(fits).filter(|_| !is_edge) {
        Some((.., name, mend)) => Err(source.error(
            text.trim_start(),
            format!("this is {name}, which is not read: {mend}"),
        )),
        None => Ok(()),
    }
}
