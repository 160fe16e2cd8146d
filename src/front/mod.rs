//! From a request to a report or a figure, for the command, the JavaScript module and the page.

#[cfg(any(feature = "wasm", test))]
pub(crate) mod figure;
pub(crate) mod job;
#[cfg(feature = "wasm")]
mod wasm;
