//! A cone in three dimensions, as the facets of its surface.
//!
//! At order 2 the coordinates are ((a₁₁ − a₂₂)/2, a₁₂, (a₁₁ + a₂₂)/2), in which PSD is an upright round cone.
//! At order 3 they are (a₁₂, a₁₃, a₂₃), and the diagonal is 1.
//! No curved facet crosses a plane on which an entry is 0, so each lies wholly inside N or outside it.

use std::f64::consts::PI;

use serde::Serialize;

use super::frame::REACH;
use super::layer::Layer;
use crate::Error;
use crate::front::figure::facet::FacetKind::{Flat, Window};
use crate::front::figure::facet::{Facet, Vector};

/// The height at which the cones of order 2 are cut off.
const TOP: f64 = 1.3;
/// The steps in half a turn around the round cone.
const CONE_STEPS: usize = 32;
/// The steps along an edge of the elliptope. An even number puts the planes of N on the mesh.
const ELLIPTOPE_STEPS: usize = 16;

/// The part of a cone that is in view. It is convex, and its facets close it all round.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Body {
    pub(super) facets: Vec<Facet>,
}

pub(crate) fn body(order: usize, layer: Layer) -> Result<Body, Error> {
    let facets = match order {
        2 => of_order_2(layer),
        3 => of_order_3(layer),
        _ => None,
    };
    facets
        .map(|facets| Body { facets })
        .ok_or_else(|| Error::new("bodies are drawn for COP, N, PSD and CP, at the orders 2 and 3"))
}

/// COP is the wedge N together with the half of PSD in which a₁₂ is negative.
fn of_order_2(layer: Layer) -> Option<Vec<Facet>> {
    let wall = Facet::plane(Flat, wedge_end(0.0), [0.0, -1.0, 0.0]);
    Some(match layer {
        Layer::Semidefinite => half_cone(-1.0).chain(half_cone(1.0)).collect(),
        Layer::CompletelyPositive => half_cone(1.0).chain([wall]).collect(),
        Layer::Nonnegative => wedge().chain([wall]).collect(),
        Layer::Copositive => half_cone(-1.0).chain(wedge()).collect(),
        _ => return None,
    })
}

/// The half of the round cone in which a₁₂ has this sign, with its lid.
fn half_cone(sign: f64) -> impl Iterator<Item = Facet> {
    let around = move |step: f64| {
        let (sin, cos) = (PI * step / CONE_STEPS as f64).sin_cos();
        ([TOP * cos, sign * TOP * sin, TOP], [cos, sign * sin, -1.0])
    };
    let rim = (0..=CONE_STEPS).map(|step| around(step as f64).0).collect();
    (0..CONE_STEPS)
        .map(move |step| {
            let step = step as f64;
            let (from, to) = (around(step), around(step + 1.0));
            Facet::curved([([0.0; 3], from.1), from, to, ([0.0; 3], to.1)])
        })
        .chain([Facet::plane(Window, rim, [0.0, 0.0, 1.0])])
}

fn wedge_end(depth: f64) -> Vec<Vector> {
    vec![[0.0, depth, 0.0], [TOP, depth, TOP], [-TOP, depth, TOP]]
}

/// N of order 2, without its wall at a₁₂ = 0.
fn wedge() -> impl Iterator<Item = Facet> {
    let strip = |[u, t]: [f64; 2], [w, z]: [f64; 2]| {
        vec![[u, 0.0, t], [u, REACH, t], [w, REACH, z], [w, 0.0, z]]
    };
    [
        Facet::plane(Flat, strip([0.0; 2], [TOP, TOP]), [1.0, 0.0, -1.0]),
        Facet::plane(Flat, strip([0.0; 2], [-TOP, TOP]), [-1.0, 0.0, -1.0]),
        Facet::plane(Window, strip([-TOP, TOP], [TOP, TOP]), [0.0, 0.0, 1.0]),
        Facet::plane(Window, wedge_end(REACH), [0.0, 1.0, 0.0]),
    ]
    .into_iter()
}

/// COP is bounded by the three planes aᵢⱼ = −1, and between them by one of the elliptope's four sides.
fn of_order_3(layer: Layer) -> Option<Vec<Facet>> {
    let square = |low| vec![[low, low], [REACH, low], [REACH, REACH], [low, REACH]];
    Some(match layer {
        Layer::Semidefinite => elliptope().collect(),
        Layer::CompletelyPositive => {
            let arc = (0..=ELLIPTOPE_STEPS / 2).map(|step| {
                let (sin, cos) = (PI * step as f64 / ELLIPTOPE_STEPS as f64).sin_cos();
                [cos, sin]
            });
            let is_nonnegative = |facet: &Facet| {
                (0..3).all(|k| facet.corners.iter().map(|at| at[k]).sum::<f64>() > 0.0)
            };
            elliptope()
                .filter(is_nonnegative)
                .chain(walls(0.0, arc.chain([[0.0; 2]]).collect()))
                .collect()
        }
        Layer::Nonnegative => walls(0.0, square(0.0))
            .chain(walls(REACH, square(0.0)))
            .collect(),
        Layer::Copositive => {
            let mut clipped = square(-1.0);
            clipped[0] = [1.0, -1.0];
            clipped.push([-1.0, 1.0]);
            elliptope_side()
                .chain(walls(-1.0, clipped))
                .chain(walls(REACH, square(-1.0)))
                .collect()
        }
        _ => return None,
    })
}

/// The same outline on the three planes where one coordinate is `level`. Those at `REACH` are the window's.
fn walls(level: f64, outline: Vec<[f64; 2]>) -> impl Iterator<Item = Facet> {
    let (kind, out) = if level < REACH {
        (Flat, -1.0)
    } else {
        (Window, 1.0)
    };
    let corners = outline.into_iter().map(|[s, t]| [level, s, t]).collect();
    let first = Facet::plane(kind, corners, [out, 0.0, 0.0]);
    (0..3).map(move |axis| {
        first.mapped(|mut point| {
            point.rotate_right(axis);
            point
        })
    })
}

/// Negating a row and its column negates two entries, and takes one side to another.
fn elliptope() -> impl Iterator<Item = Facet> {
    elliptope_side().flat_map(|facet| {
        [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]
            .map(|[s, t]| facet.mapped(|[a, b, c]| [s * a, t * b, s * t * c]))
    })
}

/// The points −(cos α, cos β, cos γ), where α, β and γ are the angles of a triangle.
/// The gradient of the determinant there is a multiple of (sin β sin γ, sin α sin γ, sin α sin β).
fn elliptope_side() -> impl Iterator<Item = Facet> {
    /// The gradient vanishes at the elliptope's vertices, so it is taken this far towards the side's middle.
    const INWARDS: f64 = 1e-6;
    let corner = |(i, j): (usize, usize)| {
        let angles =
            [i, j, ELLIPTOPE_STEPS - i - j].map(|steps| PI * steps as f64 / ELLIPTOPE_STEPS as f64);
        let [a, b, c] = angles.map(|angle| (angle + INWARDS * (PI / 3.0 - angle)).sin());
        (angles.map(|angle| -angle.cos()), [-b * c, -a * c, -a * b])
    };
    (0..ELLIPTOPE_STEPS)
        .flat_map(|i| (0..ELLIPTOPE_STEPS - i).map(move |j| (i, j)))
        .flat_map(|(i, j)| {
            let inverted = [(i + 1, j), (i + 1, j + 1), (i, j + 1)];
            [[(i, j), (i + 1, j), (i, j + 1)]]
                .into_iter()
                .chain((i + j + 1 < ELLIPTOPE_STEPS).then_some(inverted))
        })
        .map(move |nodes| Facet::curved(nodes.map(corner)))
}
