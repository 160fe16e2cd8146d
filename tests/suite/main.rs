//! The integration tests, as one binary with a module for each topic.

mod batch;
mod brute_force;
mod certificate;
mod classify;
mod command;
mod cuts;
mod engine;
mod factor;
mod factor_certificates;
mod files;
mod graphs;
mod hierarchies;
mod paste;
mod program;
mod program_files;
mod project;
mod published_instances;
mod published_stqp;
mod published_tests;
mod reading_properties;
mod semidefinite_methods;
mod separate;
mod stqp;
