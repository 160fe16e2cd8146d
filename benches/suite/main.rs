//! The benchmarks. `cargo bench -- NAME` runs one, and `cargo bench` all.

mod cone_jobs;
mod cuts;
mod engine;
mod factorization;
mod papers;
mod programs;
mod projection;
mod proofs;
mod quadratic;
mod reading;
mod structure;
mod symbolic;

const BENCHMARKS: &[(&str, fn())] = &[
    ("small", engine::small),
    ("kernels", engine::kernels),
    ("graphs", engine::graphs),
    ("large-stqp", engine::large_stqp),
    ("proofs", proofs::run),
    ("structure", structure::families),
    ("cliques", structure::cliques),
    ("reading", reading::run),
    ("symbolic", symbolic::run),
    ("programs", programs::run),
    ("cuts", cuts::run),
    ("factorization", factorization::run),
    ("projection", projection::run),
    ("cone-jobs", cone_jobs::run),
    ("quadratic", quadratic::run),
    ("papers", papers::run),
];

fn main() {
    let names: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (name, run) in BENCHMARKS {
        if names.is_empty() || names.iter().any(|chosen| chosen == name) {
            println!("\n{name}");
            run();
        }
    }
}
