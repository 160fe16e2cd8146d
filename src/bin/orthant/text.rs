//! Pieces of the text for people that several jobs share.

use std::fmt;
use std::io::{self, Write};

use orthant::Limit;

/// Writes to standard error. If that fails, there is nobody left to tell.
pub fn tell(message: fmt::Arguments) {
    let _ = io::stderr().write_all(message.to_string().as_bytes());
}

/// A clause that says why a job stopped.
pub fn limit(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "the time limit passed",
        Limit::Cancelled => "the run was interrupted",
        Limit::Memory => "the method reached its memory limit",
        _ => "the method can go no further",
    }
}
