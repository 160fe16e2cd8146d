//! The command line, and the arguments that all jobs share.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use orthant::Symbols;
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned};

use crate::failure::Failure;
use crate::jobs::Jobs;

const STATUSES: &str = "Exit status: 0 answered (yes or no alike), 1 certificate rejected, 2 bad input or usage, \
                        3 a limit was reached.\n`orthant JOB --help` has an example of each job.";

/// Exact answers about copositive and completely positive matrices, with proofs
#[derive(Parser)]
#[command(name = "orthant", version, after_help = STATUSES, subcommand_value_name = "JOB", subcommand_help_heading = "Jobs")]
pub struct CommandLine {
    #[command(subcommand)]
    pub action: Action,
}

#[derive(Subcommand)]
pub enum Action {
    #[command(flatten)]
    Job(Box<Jobs>),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(orthant completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Common {
    /// The input file, or - for standard input
    #[arg(required_unless_present = "text", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The input itself, in place of a file
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "file")]
    pub text: Option<String>,
    /// Give a parameter of the matrix a value, such as t=1/2 or 't=sqrt(2)'. Repeat it, or separate several by commas
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// The letters of a polynomial that are its variables. The rest are parameters
    #[arg(long, value_name = "NAMES")]
    variables: Vec<String>,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// Stop after this long, and report the best bounds so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Write the proof of the answer to this file, if it has one
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub certificate: Option<PathBuf>,
    /// Run the job on each line of the input, and print a line of JSON for each. The time limit is for one line
    #[arg(long, conflicts_with = "certificate")]
    pub batch: bool,
    /// The threads for long exact searches and for --batch [default: one for each core]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Common {
    pub fn symbols(&self) -> Result<Symbols, Failure> {
        let mut symbols = Symbols::default();
        symbols.variables = items(&self.variables).map(String::from).collect();
        for item in items(&self.set) {
            let (name, value) = item.split_once('=').ok_or_else(|| {
                Failure::new(format!("--set needs NAME=VALUE, and {item:?} has no ="))
            })?;
            if symbols
                .set
                .insert(name.trim().into(), value.into())
                .is_some()
            {
                return Err(Failure::new(format!("--set gives {name:?} two values")));
            }
        }
        Ok(symbols)
    }
}

/// Splits at the commas outside brackets.
fn items(lists: &[String]) -> impl Iterator<Item = &str> {
    lists.iter().flat_map(|list| {
        let mut depth = 0;
        let items = list.split(move |mark| {
            depth += i32::from("([{".contains(mark)) - i32::from(")]}".contains(mark));
            depth == 0 && mark == ','
        });
        items.map(str::trim)
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds that is not negative, such as 2.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Parses a variant of one of the library's enums by its name in JSON, and lists the names in the help.
pub fn named<T: DeserializeOwned + Clone + Send + Sync + 'static>()
-> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names::<T>()).try_map(|name| by_name(&name))
}

/// The names of an enum's variants in JSON.
pub fn names<T: DeserializeOwned>() -> &'static [&'static str] {
    by_name::<T>("").err().map_or(&[], |variants| variants.0)
}

pub fn by_name<T: DeserializeOwned>(name: &str) -> Result<T, Variants> {
    T::deserialize(StrDeserializer::new(name))
}

/// Serde tells the variants of an enum only to the error for an unknown one.
#[derive(Debug, thiserror::Error)]
#[error("expected one of {}", .0.join(", "))]
pub struct Variants(&'static [&'static str]);

impl de::Error for Variants {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self(&[])
    }

    fn unknown_variant(_: &str, expected: &'static [&'static str]) -> Self {
        Self(expected)
    }
}
