//! The benchmarks. `cargo bench -- NAME` runs one, and `cargo bench` all.

mod programs;
mod reading;

const BENCHMARKS: &[(&str, fn())] = &[("reading", reading::run), ("programs", programs::run)];

fn main() {
    let names: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, run) in BENCHMARKS {
        if names.is_empty() || names.iter().any(|chosen| chosen == name) {
            println!("\n{name}");
            run();
        }
    }
}
