//! Which tool wrote an LP file.

/// The tool that wrote a file, where that says how to read it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Writer {
    /// Blanks stand around every operator, and a constant is a multiple of a fixed variable.
    Gurobi,
    /// Blanks stand around every operator, except in `x^2`.
    Scip,
    Unknown,
}

impl Writer {
    /// Both sign their files in the opening comment.
    pub(super) fn of(text: &str) -> Self {
        let lines = text.lines().map(str::trim);
        let mut comments = lines.take_while(|line| line.is_empty() || line.starts_with('\\'));
        let signed = |line: &str| match line {
            "\\ SCIP STATISTICS" => Some(Self::Scip),
            _ => line
                .starts_with("\\ LP format - for model browsing")
                .then_some(Self::Gurobi),
        };
        comments.find_map(signed).unwrap_or(Self::Unknown)
    }
}
