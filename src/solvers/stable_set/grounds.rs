//! What the certificate of a largest set is written from.

use std::io::Write;

use crate::certificate::{adjacency, motzkin_straus};
use crate::engine::{Proof, prove_and_write};
use crate::{CertificateError, Claim, Graph, Monitor};

#[derive(Clone, Debug)]
pub(super) struct Grounds {
    /// The graph in which the set is stable.
    graph: Graph,
    /// Was the question about the cliques of its complement?
    pub(super) is_clique: bool,
    /// There is none if something else than the engine settled the size.
    proof: Option<Proof>,
}

impl Grounds {
    pub(super) fn new(graph: &Graph, proof: Option<Proof>) -> Self {
        Self {
            graph: graph.clone(),
            is_clique: false,
            proof,
        }
    }

    pub(super) fn write_certificate(
        &self,
        set: &[usize],
        out: &mut dyn Write,
        monitor: &mut Monitor,
    ) -> Result<(), CertificateError> {
        let (matrix, claim) = match self.is_clique {
            true => (
                adjacency(&self.graph.complement()),
                Claim::Clique { set: set.to_vec() },
            ),
            false => (
                adjacency(&self.graph),
                Claim::StableSet { set: set.to_vec() },
            ),
        };
        match &self.proof {
            Some(proof) => proof.write_certificate(&matrix, &claim, out, monitor),
            None => prove_and_write(
                &motzkin_straus(&self.graph, set.len()),
                &matrix,
                &claim,
                out,
                monitor,
            ),
        }
    }
}
