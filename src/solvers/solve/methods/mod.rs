//! The methods of `solve`, and what each requires of a problem.

pub(super) mod branch_and_cut;
pub(super) mod burer;
pub(super) mod cone;
pub(super) mod ellipsoids;
pub(super) mod preisig;
pub(super) mod relaxations;
pub(super) mod requirements;
pub(super) mod spatial;
pub(super) mod vertex_form;
