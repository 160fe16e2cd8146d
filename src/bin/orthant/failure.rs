//! Bad input or usage, as it is shown to a person, and the exit statuses.

use orthant::{Error, Outcome, Place, Report};

pub const REJECTED: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const LIMIT: u8 = 3;

pub fn exit_status(report: &Report) -> u8 {
    match report.outcome() {
        Outcome::Answered => 0,
        Outcome::Rejected => REJECTED,
        Outcome::Limit => LIMIT,
    }
}

/// The characters that are shown on either side of the caret.
const CONTEXT: usize = 50;

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Failure(String);

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    /// An error in the input called `name`, with its line and a caret under its column.
    pub fn in_input(name: &str, bytes: &[u8], error: &Error) -> Self {
        let excerpt = error
            .place()
            .and_then(|place| Some(excerpt(&place.line_in(bytes)?, place)));
        Self(format!("{name}{error}{}", excerpt.unwrap_or_default()))
    }
}

fn excerpt(line: &str, place: Place) -> String {
    let before = place.column.saturating_sub(1);
    let skipped = before.saturating_sub(CONTEXT);
    let mut rest = line.chars().skip(skipped).map(|character| {
        if character.is_control() {
            ' '
        } else {
            character
        }
    });
    let shown: String = rest.by_ref().take(2 * CONTEXT).collect();
    let (start, end) = (
        if skipped > 0 { "…" } else { "" },
        if rest.next().is_some() { "…" } else { "" },
    );
    let (number, indent) = (
        place.line.to_string(),
        before - skipped + start.chars().count(),
    );
    format!(
        "\n  {number} | {start}{shown}{end}\n  {} | {}^",
        " ".repeat(number.len()),
        " ".repeat(indent)
    )
}
