//! The published methods on their papers' problems. It prints the table "The papers' figures" of docs/methods.md.

mod bundfuss_duer;
mod deng;
mod dong_anstreicher;
#[path = "../../../tests/suite/published_instances.rs"]
mod instances;
#[path = "../../../tests/suite/published_programs.rs"]
mod programs;
mod rows;
mod witzel;

pub fn run() {
    println!("| Method | Problem | Figure | Paper | Orthant |\n|---|---|---|---|---|");
    bundfuss_duer::run();
    witzel::run();
    dong_anstreicher::run();
    deng::run();
}
