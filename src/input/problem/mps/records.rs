//! The lines of an MPS file: headings, and records of up to six fields.

use std::ops::Range;

/// The columns of the six fields in the fixed layout, counted from 0.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Blanks separate the fields.
    Free,
    /// Each field has its columns, so a name may hold blanks.
    Fixed,
}

/// How a section lists a symmetric matrix Q, and what it means by it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Listing {
    /// One triangle, for xᵀQx/2: QUADOBJ and QSECTION.
    Triangle,
    /// Both triangles, for xᵀQx/2: QMATRIX.
    Halved,
    /// Both triangles, for xᵀQx: QCMATRIX.
    Whole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    /// Cuts only repeat what the constraints imply.
    Cuts,
    Columns,
    Sides,
    Ranges,
    Bounds,
    Products(Listing),
    /// Harmless while it is empty.
    Unsupported(&'static str),
    End,
}

/// The section that a line opens, and the word after its heading. `margin` is the indentation of the headings.
pub(super) fn heading(line: &str, margin: usize) -> Option<(Section, Option<&str>)> {
    let content = line.trim_start();
    if line.len() - content.len() > margin {
        return None;
    }
    let (word, rest) = content
        .split_once(char::is_whitespace)
        .unwrap_or((content, ""));
    let argument = Some(rest.trim()).filter(|rest| !rest.is_empty());
    let section = match word.to_ascii_uppercase().as_str() {
        "NAME" => Section::Name,
        "OBJSENSE" | "OBJSENS" => Section::Sense,
        "OBJNAME" => Section::ObjectiveName,
        "ROWS" | "LAZYCONS" => Section::Rows,
        "USERCUTS" => Section::Cuts,
        "COLUMNS" => Section::Columns,
        // A record that is not indented may start with the name of its set, which is often the heading.
        "RHS" | "RANGES" if rest.split_whitespace().nth(1).is_some() => return None,
        "RHS" => Section::Sides,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "QUADOBJ" | "QSECTION" => Section::Products(Listing::Triangle),
        "QMATRIX" => Section::Products(Listing::Halved),
        "QCMATRIX" => Section::Products(Listing::Whole),
        "SOS" | "SETS" => Section::Unsupported("special ordered sets (SOS)"),
        "INDICATORS" => Section::Unsupported("indicator constraints"),
        "GENCONS" => Section::Unsupported("general constraints"),
        "PWLOBJ" => Section::Unsupported("piecewise-linear objectives"),
        "CSECTION" => Section::Unsupported("conic sections"),
        "SCENARIOS" => Section::Unsupported("scenarios"),
        "ENDATA" => Section::End,
        _ => return None,
    };
    Some((section, argument))
}

/// The fields that are not empty. `None` if something stands between the columns of the fixed layout.
pub(super) fn fields(line: &str, layout: Layout) -> Option<Vec<&str>> {
    if layout == Layout::Free {
        return Some(
            line.split_whitespace()
                .take_while(|&at| at != "$")
                .collect(),
        );
    }
    let offset = |column: usize| {
        line.char_indices()
            .nth(column)
            .map_or(line.len(), |at| at.0)
    };
    let (mut fields, mut done) = (Vec::new(), 0);
    for columns in FIXED_FIELDS {
        let (start, end) = (offset(columns.start), offset(columns.end));
        if !line[done..start].trim().is_empty() {
            return None;
        }
        fields.extend(Some(line[start..end].trim()).filter(|field| !field.is_empty()));
        done = end;
    }
    line[done..].trim().is_empty().then_some(fields)
}
