//! `orthant separate`

use std::io::{self, Write};

use orthant::{
    BermanXu, Decomposition, Format, Request, SeparateMethod, SeparateOptions, SeparateReport,
    Separation, write_matrix,
};

use super::Job;
use crate::arguments::named;
use crate::failure::Failure;
use crate::text;

const MAX_SHOWN_PIECES: usize = 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// The family of cuts
    #[arg(long, value_name = "NAME", value_parser = named::<SeparateMethod>(), default_value = "auto")]
    method: SeparateMethod,
    /// Add the steps to the JSON report
    #[arg(long)]
    trace: bool,
}

impl Job for Arguments {
    type Report = SeparateReport;
    const EXAMPLES: &str = "  orthant separate -e '[5 3 0 0 3; 3 5 3 0 0; 0 3 5 3 0; 0 0 3 5 3; 3 0 0 3 5]'\n  \
                            orthant separate matrix.txt --method burer-dong --certificate cut.proof";

    fn request(&self) -> Result<Request, Failure> {
        let mut options = SeparateOptions::default();
        (options.method, options.trace) = (self.method, self.trace);
        Ok(Request::Separate(options))
    }

    fn describe(report: &SeparateReport, out: &mut dyn Write) -> io::Result<()> {
        match &report.result {
            Separation::Separated {
                cut,
                value,
                depth,
                origin,
            } => {
                writeln!(
                    out,
                    "The matrix A is not completely positive: this copositive K has ⟨K, A⟩ < 0."
                )?;
                writeln!(out, "{}", write_matrix(cut, Format::Plain).trim_end())?;
                writeln!(
                    out,
                    "⟨K, A⟩ = {}, and the depth ⟨K, A⟩/(‖K‖‖A‖) is {depth:.3e}.",
                    text::number(value)
                )?;
                writeln!(
                    out,
                    "The method {} found it on the indices {}.",
                    origin.method,
                    list(&origin.support)
                )?;
                if !origin.blocks.is_empty() {
                    writeln!(out, "Its blocks are {}.", sets(&origin.blocks))?;
                }
            }
            Separation::NoCut => {
                writeln!(
                    out,
                    "This method finds no cut. That proves nothing: `orthant factor` decides either way."
                )?;
            }
            Separation::CompletelyPositive => {
                writeln!(out, "There is no cut: the matrix is completely positive.")?
            }
            Separation::NearlyCompletelyPositive => writeln!(
                out,
                "Numerically, the matrix is completely positive. That is no proof: `orthant factor` may find one."
            )?,
            Separation::NotCompletelyPositive => {
                writeln!(
                    out,
                    "The matrix is not completely positive, by too little for a cut to be found."
                )?;
            }
            Separation::Limit { limit } => {
                writeln!(out, "There is no cut so far: {}.", text::limit(*limit))?
            }
            other => writeln!(out, "{other:?}")?,
        }
        if let Some(decomposition) = &report.decomposition {
            describe_pieces(decomposition, out)?;
        }
        report
            .berman_xu
            .as_ref()
            .map_or(Ok(()), |test| describe_test(test, out))
    }
}

fn describe_pieces(decomposition: &Decomposition, out: &mut dyn Write) -> io::Result<()> {
    let (pieces, excess) = (&decomposition.pieces, &decomposition.excess);
    writeln!(out, "Its blocks are {}.", sets(&decomposition.blocks))?;
    if pieces.is_empty() {
        return Ok(());
    }
    if excess.is_zero() {
        write!(out, "It is")?;
    } else {
        let excess = excess.to_f64();
        write!(out, "With its diagonal multiplied by 1 + {excess:e}, it is")?;
    }
    writeln!(
        out,
        " a sum of doubly nonnegative pieces of order at most 4."
    )?;
    for piece in pieces.iter().take(MAX_SHOWN_PIECES) {
        let entries = write_matrix(&piece.matrix, Format::Plain);
        writeln!(
            out,
            "On {{{}}}:\n{}",
            list(&piece.support),
            entries.trim_end()
        )?;
    }
    if pieces.len() > MAX_SHOWN_PIECES {
        writeln!(out, "--json lists all {} pieces.", pieces.len())?;
    }
    Ok(())
}

fn describe_test(
    BermanXu {
        zero: [i, j],
        rank,
        negatives,
        ratios,
        ..
    }: &BermanXu,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(
        out,
        "The Berman–Xu test at the zero entry ({i}, {j}) has rank {rank} and μ = {negatives}"
    )?;
    if let Some([first, second]) = ratios {
        write!(out, ", and λ₄ + λ₅ = {}", text::number(&(first + second)))?;
    }
    writeln!(out, ".")
}

fn sets(blocks: &[Vec<usize>]) -> String {
    let filled = blocks.iter().filter(|block| !block.is_empty());
    let sets: Vec<_> = filled.map(|block| format!("{{{}}}", list(block))).collect();
    sets.join(", ")
}

fn list(indices: &[usize]) -> String {
    indices
        .iter()
        .map(usize::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}
