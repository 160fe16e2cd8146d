//! The integration tests, as one binary with a module for each topic.

mod command;
mod hierarchies;
mod paste;
mod reading_properties;
