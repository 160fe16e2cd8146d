//! What a workbook shows, against what its cells store. XlsxWriter wrote tests/data/uncomputed.xlsx.

use orthant::{read_matrix, read_vectors};

use crate::paste::matrix;

/// Cells as XML. A word is a shared string by its number after `s`, or else what stands inside the element.
fn rows(rows: &[&str]) -> String {
    let cell = |cell: &str| match cell.as_bytes() {
        [] => "<c/>".into(),
        [b'<', b'i', ..] => format!("<c t=\"inlineStr\">{cell}</c>"),
        [b'<', ..] => format!("<c>{cell}</c>"),
        [b's', ..] => format!("<c t=\"s\"><v>{}</v></c>", &cell[1..]),
        _ => format!("<c><v>{cell}</v></c>"),
    };
    let row = |row: &&str| {
        let (hidden, row) = row.strip_prefix('!').map_or((0, *row), |rest| (1, rest));
        format!(
            "<row hidden=\"{hidden}\">{}</row>",
            row.split('|').map(cell).collect::<String>()
        )
    };
    format!(
        "<sheetData>{}</sheetData>",
        rows.iter().map(row).collect::<String>()
    )
}

const STRINGS: &str = "<sst><si><t>Version</t></si><si><r><t>&#x2212;</t></r><r><t>2_x000D_</t></r>\
                       <rPh sb=\"0\" eb=\"1\"><t>7</t></rPh></si></sst>";
const RECALCULATE: &str = "<calcPr fullCalcOnLoad=\"1\"/>";

/// A sheet whose text starts with `!` is hidden.
fn workbook(settings: &str, sheets: &[String]) -> Vec<u8> {
    let (mut tabs, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, sheet) in sheets.iter().enumerate() {
        let state = if sheet.starts_with('!') {
            "hidden"
        } else {
            "visible"
        };
        tabs += &format!("<sheet name=\"R&amp;D {id}\" state=\"{state}\" r:id=\"{id}\"/>");
        links += &format!("<Relationship Id=\"{id}\" Target=\"{id}.xml\"/>");
        parts.push((
            format!("xl/{id}.xml"),
            format!("<worksheet>{}</worksheet>", sheet.trim_start_matches('!')),
        ));
    }
    parts.extend([
        (
            "xl/workbook.xml".into(),
            format!("<workbook>{tabs}{settings}</workbook>"),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{links}</Relationships>"),
        ),
        ("xl/sharedStrings.xml".into(), STRINGS.into()),
    ]);
    zipped(&parts)
}

/// A zip archive without compression. The fields that are not filled in are zero.
fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let short = |number: usize| (number as u16).to_le_bytes();
    let long = |number: usize| (number as u32).to_le_bytes();
    let (mut files, mut directory) = (Vec::new(), Vec::new());
    for (path, content) in parts {
        let (path, content) = (path.as_bytes(), content.as_bytes());
        let (checksum, size) = (rawzip::crc32(content).to_le_bytes(), long(content.len()));
        let header = [
            &[0; 10][..],
            &checksum,
            &size,
            &size,
            &short(path.len()),
            &[0; 2],
        ]
        .concat();
        directory.extend(
            [
                &b"PK\x01\x02\0\0"[..],
                &header,
                &[0; 10],
                &long(files.len()),
                path,
            ]
            .concat(),
        );
        files.extend([&b"PK\x03\x04"[..], &header, path, content].concat());
    }
    let (count, size, start) = (short(parts.len()), long(directory.len()), long(files.len()));
    [
        &files[..],
        &directory,
        b"PK\x05\x06\0\0\0\0",
        &count,
        &count,
        &size,
        &start,
        &[0; 2],
    ]
    .concat()
}

pub fn one_sheet(cells: &[&str]) -> Vec<u8> {
    workbook("", &[rows(cells)])
}

fn merged(cells: &[&str], ranges: &[&str]) -> Vec<u8> {
    let merges: String = ranges
        .iter()
        .map(|range| format!("<mergeCell ref=\"{range}\"/>"))
        .collect();
    workbook(
        "",
        &[format!("{}<mergeCells>{merges}</mergeCells>", rows(cells))],
    )
}

fn third_column_hidden(cells: &[&str]) -> Vec<u8> {
    workbook(
        "",
        &[format!(
            "<cols><col min=\"3\" max=\"3\" hidden=\"true\"/></cols>{}",
            rows(cells)
        )],
    )
}

#[test]
fn reads_what_the_sheet_shows() {
    let plain = ["0|-2", "-2|6"];
    let inline = "<is><t>&#45;2</t><rPh><t>9</t></rPh></is>";
    for (file, note) in [
        (one_sheet(&["0|s1", &format!("{inline}|6")]), ""),
        (one_sheet(&["<f>1-1</f><v>0</v>|-2", "-2|6"]), ""),
        (
            workbook(RECALCULATE, &[rows(&["0|-2", "-2|<f>2*3</f><v>6</v>"])]),
            "no spreadsheet has checked",
        ),
        (
            workbook("", &[rows(&["s0|3", "s0|2026"]), rows(&plain)]),
            "\"R&D 1\" was read",
        ),
        (
            workbook("", &[format!("!{}", rows(&["1|1", "1|1"])), rows(&plain)]),
            "\"R&D 1\" was read",
        ),
        (third_column_hidden(&["0|-2|8", "-2|6|9"]), "were skipped"),
        (one_sheet(&["0|-2", "!-2|6"]), "were read too"),
        (merged(&["s0", "0|-2", "-2|6"], &["A1:B1"]), "Version"),
        (
            merged(&["0||-2", "-2||6"], &["A1:B1", "C1:D1", "A2:B2", "C2:D2"]),
            "",
        ),
    ] {
        let reading = read_matrix(file).unwrap_or_else(|error| panic!("{note}: {error}"));
        assert_eq!(reading.matrix, matrix("0 -2; -2 6"), "{note}");
        assert!(reading.notes.concat().contains(note), "{:?}", reading.notes);
    }
}

#[test]
fn refuses_a_sheet_that_shows_something_else() {
    let spilled = "<f t=\"array\" ref=\"A1:B2\">X</f><v>1</v>|0";
    let manual = "<calcPr calcMode=\"manual\" calcOnSave=\"0\"/>";
    let version = || rows(&["s0", "3"]);
    for (file, cause) in [
        (
            include_bytes!("../data/uncomputed.xlsx").into(),
            "cell B1: this formula",
        ),
        (
            workbook(manual, &[rows(&["1|2", "2|<f>A1</f><v>0</v>"])]),
            "cell B2: this formula",
        ),
        (
            workbook(RECALCULATE, &[rows(&[spilled, "0|0"])]),
            "cell A1: this formula",
        ),
        (
            third_column_hidden(&["1|2|3", "2|1|0", "!3|0|1"]),
            "cell C1: this number is hidden",
        ),
        (
            merged(&["1", "2|3"], &["A1:B1"]),
            "cell A1: this number lies in merged cells",
        ),
        (merged(&["1|2", "2|3"], &["B1:B2"]), "merged cells"),
        (
            workbook("", &[version(), format!("!{}", rows(&["1|2", "2|1"]))]),
            "no visible sheet",
        ),
        (
            workbook("", &[version(), rows(&["1|2", "2|1", "3|3"])]),
            "move it to the front",
        ),
        (one_sheet(&["1|1|4", "1|2|-3", "2|2|1"]), "triplets"),
    ] {
        let error = read_matrix(file).expect_err(cause).to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_sheet_may_hold_vectors() {
    let vectors = read_vectors(one_sheet(&["1|2", "2|1", "0|s1"]));
    assert_eq!(vectors, read_vectors("1 2\n2 1\n0 -2"));
    assert_eq!(vectors.unwrap().len(), 3);
}
