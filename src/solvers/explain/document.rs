//! A proof as paragraphs and formulas, and its text, its LaTeX and its pieces for a page.

use serde::Serialize;

use super::notation::{number, tex};
use crate::Matrix;

/// The characters in a line of a formula. LaTeX's own page holds about as many.
const WIDTH: usize = 64;
/// The most rows of a matrix that is displayed.
const MOST_ROWS: usize = 12;
/// Deeper cases are indented no further.
const DEEPEST_INDENTATION: usize = 8;

/// A piece of a proof, for a page that typesets it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Passage {
    /// Running text.
    Words {
        /// Its formulas are TeX between dollar signs.
        text: String,
    },
    /// A formula on lines of its own.
    Formula {
        /// Its TeX.
        tex: String,
    },
    /// The place of the report's `steps`.
    Steps,
}

#[derive(Clone)]
pub(super) enum Block {
    /// Formulas stand between dollar signs, and the rest is ASCII.
    Words(String),
    /// A left side, and the lines of the right side. Each begins with its `=`, `+` or `−`.
    Equation(String, Vec<String>),
    /// A name, and the rows of cells that it equals.
    Table(char, Vec<Vec<String>>),
}

fn width(text: &str) -> usize {
    text.chars().count()
}

impl Block {
    /// The left side equals each of the sums, which are given by their terms.
    pub(super) fn equation(left: String, sums: &[Vec<String>]) -> Self {
        let mut lines: Vec<String> = Vec::new();
        for (place, term) in sums.iter().flat_map(|sum| sum.iter().enumerate()) {
            let term = if place == 0 {
                format!("= {term}")
            } else {
                term.clone()
            };
            match lines.last_mut() {
                Some(line) if width(&left) + width(line) + width(&term) <= WIDTH => {
                    *line += &format!(" {term}")
                }
                _ => lines.push(term),
            }
        }
        Self::Equation(left, lines)
    }

    /// The matrix, if it fits on the page.
    pub(super) fn matrix(name: char, matrix: &Matrix) -> Option<Self> {
        let order = Some(matrix.order()).filter(|order| (1..=MOST_ROWS).contains(order))?;
        let rows: Vec<Vec<String>> = (0..order)
            .map(|i| matrix.row(i).iter().map(number).collect())
            .collect();
        let total: usize = column_widths(&rows).iter().map(|width| width + 2).sum();
        (total <= WIDTH + WIDTH / 4).then_some(Self::Table(name, rows))
    }

    fn text(&self) -> Vec<String> {
        let under = |head: String, lines: Vec<String>| {
            let margin = " ".repeat(width(&head));
            let heads = std::iter::once(head).chain(std::iter::repeat(margin));
            heads
                .zip(lines)
                .map(|(head, line)| format!("    {head} {line}"))
                .collect()
        };
        match self {
            Self::Words(words) => vec![words.replace('$', "")],
            Self::Equation(left, lines) => under(left.clone(), lines.clone()),
            Self::Table(name, rows) => {
                let widths = column_widths(rows);
                let cells = |row: &Vec<String>| {
                    row.iter()
                        .zip(&widths)
                        .map(|(cell, width)| format!("{cell:>width$}"))
                        .collect::<Vec<_>>()
                };
                under(
                    format!("{name} ="),
                    rows.iter()
                        .map(|row| format!("[{}]", cells(row).join("  ")))
                        .collect(),
                )
            }
        }
    }

    /// An equation whose terms are too wide to align runs on like text, where TeX can break it anywhere.
    pub(super) fn passage(&self) -> Passage {
        match self {
            Self::Words(words) => {
                let parts = words.split('$').enumerate().map(|(place, part)| {
                    if place % 2 == 1 {
                        tex(part)
                    } else {
                        part.into()
                    }
                });
                Passage::Words {
                    text: parts.collect::<Vec<String>>().join("$"),
                }
            }
            Self::Equation(left, lines)
                if lines
                    .iter()
                    .any(|line| width(left) + width(line) > WIDTH + WIDTH / 4)
                    || lines.len() > 40 =>
            {
                Passage::Words {
                    text: format!("${} {}$", tex(left), tex(&lines.join(" "))),
                }
            }
            Self::Equation(left, lines) => {
                let line = |line: &String| {
                    format!(
                        "&{}{}",
                        if line.starts_with('=') {
                            ""
                        } else {
                            r"\quad{}"
                        },
                        tex(line)
                    )
                };
                let lines = lines.iter().map(line).collect::<Vec<_>>().join("\\\\\n");
                Passage::Formula {
                    tex: format!(
                        "\\begin{{aligned}}\n{} {lines}\n\\end{{aligned}}",
                        tex(left)
                    ),
                }
            }
            Self::Table(name, rows) => {
                let row = |row: &Vec<String>| {
                    row.iter()
                        .map(|cell| tex(cell))
                        .collect::<Vec<_>>()
                        .join(" & ")
                };
                let (columns, rows) = (
                    "r".repeat(rows.len()),
                    rows.iter().map(row).collect::<Vec<_>>().join("\\\\[2pt]\n"),
                );
                Passage::Formula {
                    tex: format!(
                        "{name} = \\left[\\begin{{array}}{{{columns}}}\n{rows}\n\\end{{array}}\\right]"
                    ),
                }
            }
        }
    }
}

fn indentation(depth: Option<usize>) -> usize {
    depth.map_or(0, |depth| depth.min(DEEPEST_INDENTATION))
}

fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    (0..rows.len())
        .map(|j| rows.iter().map(|row| width(&row[j])).max().unwrap_or(0))
        .collect()
}

/// Blocks, with the depth of its case for each that belongs to a step.
#[derive(Default)]
pub(super) struct Document(pub(super) Vec<(Option<usize>, Block)>);

impl Document {
    pub(super) fn say(&mut self, words: impl Into<String>) {
        self.show(Block::Words(words.into()));
    }

    pub(super) fn show(&mut self, block: Block) {
        self.0.push((None, block));
    }

    pub(super) fn passages(&self) -> Vec<Passage> {
        let passage = |(depth, block): &(Option<usize>, Block)| {
            depth.map_or_else(|| block.passage(), |_| Passage::Steps)
        };
        let mut passages: Vec<Passage> = self.0.iter().map(passage).collect();
        passages.dedup_by(|next, last| *next == Passage::Steps && next == last);
        passages
    }

    pub(super) fn text(&self) -> String {
        let indented = |(depth, block): &(Option<usize>, Block)| {
            let margin = "  ".repeat(indentation(*depth));
            block
                .text()
                .iter()
                .map(|line| format!("{margin}{line}\n"))
                .collect::<String>()
        };
        self.0.iter().map(indented).collect::<Vec<_>>().join("\n")
    }

    /// A whole document, which needs only amsmath.
    pub(super) fn latex(&self) -> String {
        let mut out = String::from(
            "\\documentclass{article}\n\\usepackage{amsmath}\n\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{1ex}\n\\begin{document}\n\\raggedright\n",
        );
        let mut margin = None;
        for (depth, block) in &self.0 {
            match block.passage() {
                Passage::Words { text } => {
                    out += "\n";
                    if std::mem::replace(&mut margin, *depth) != *depth {
                        out += &format!("\\leftskip={}em\n", indentation(*depth));
                    }
                    out += &format!("{text}\n");
                }
                Passage::Steps => {}
                Passage::Formula { tex } => out += &format!("\\[\n{tex}\n\\]\n"),
            }
        }
        out + "\n\\end{document}\n"
    }
}
