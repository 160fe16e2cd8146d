//! From inequalities to generators: the double description method, in exact arithmetic.
//!
//! It starts with the whole space and cuts by one inequality after another. It needs nothing of the rows: they may
//! repeat, and the cone may be flat or hold lines.
//!
//! T. S. Motzkin, H. Raiffa, G. L. Thompson and R. M. Thrall, "The double description method", Contributions to the
//! Theory of Games II (1953).

use super::Rational;
use super::rounding::primitive;
use crate::base::graph::bits;
use crate::{Limit, Monitor};

/// The number of rays can grow exponentially, and each pair of them is compared.
pub(crate) const MAX_RAYS: usize = 2_000;

/// A cone as the nonnegative combinations of `rays`, plus any combinations of `lines`. Each vector has coprime
/// integer entries, and none can be left out.
pub(crate) struct Generators {
    pub rays: Vec<Vec<Rational>>,
    pub lines: Vec<Vec<Rational>>,
}

impl Generators {
    /// The rays, and then each line in both directions.
    pub(crate) fn vectors(&self) -> Vec<Vec<Rational>> {
        let both_ways = |line: &Vec<Rational>| [line.clone(), negated(line)];
        let lines = self.lines.iter().flat_map(both_ways);
        self.rays.iter().cloned().chain(lines).collect()
    }
}

struct Ray {
    vector: Vec<Rational>,
    /// The set of the rows so far that it satisfies with equality.
    tight: Vec<u64>,
}

/// The cone of the rows so far.
struct Description {
    order: usize,
    rays: Vec<Ray>,
    lines: Vec<Vec<Rational>>,
    /// The set of those rows.
    done: Vec<u64>,
}

/// The generators of the cone on which each row has a nonnegative product with x. The limit is `Memory` if the
/// order, or the number of rays at some step, passes `most`.
pub(crate) fn extreme_rays(
    order: usize,
    rows: &[Vec<Rational>],
    most: usize,
    monitor: &mut Monitor,
) -> Result<Generators, Limit> {
    if order > most {
        return Err(Limit::Memory);
    }
    let unit = |i: usize| {
        (0..order)
            .map(|j| Rational::integer(u8::from(i == j)))
            .collect()
    };
    let mut cone = Description {
        order,
        rays: Vec::new(),
        lines: (0..order).map(unit).collect(),
        done: vec![0; bits::words_for(rows.len())],
    };
    for (label, row) in rows.iter().enumerate() {
        monitor.poll()?;
        let support: Vec<_> = (0..order).filter(|&i| !row[i].is_zero()).collect();
        let height = |x: &[Rational]| support.iter().map(|&i| &row[i] * &x[i]).sum::<Rational>();
        match cone.lines.iter().position(|line| !height(line).is_zero()) {
            Some(line) => cone.halve_line(line, label, height, monitor)?,
            None => cone.cut_rays(label, height, most, monitor)?,
        }
        bits::insert(&mut cone.done, label);
        if cone.rays.len() > most {
            return Err(Limit::Memory);
        }
    }
    Ok(Generators {
        rays: cone.rays.into_iter().map(|ray| ray.vector).collect(),
        lines: cone.lines,
    })
}

impl Description {
    /// A line that crosses the new hyperplane becomes a ray. All else slides along it into the hyperplane.
    fn halve_line(
        &mut self,
        line: usize,
        label: usize,
        height: impl Fn(&[Rational]) -> Rational,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let mut vector = self.lines.remove(line);
        if height(&vector).is_negative() {
            vector = negated(&vector);
        }
        let rise = height(&vector);
        let rays = self.rays.iter_mut().map(|ray| &mut ray.vector);
        for other in rays.chain(&mut self.lines) {
            let level = height(other);
            if !level.is_zero() {
                monitor.poll()?;
                *other = crossing((&vector, &rise), (other, &level));
            }
        }
        for ray in &mut self.rays {
            bits::insert(&mut ray.tight, label);
        }
        let tight = self.done.clone();
        self.rays.push(Ray { vector, tight });
        Ok(())
    }

    /// The rays below the new hyperplane give way to the points at which edges cross it.
    fn cut_rays(
        &mut self,
        label: usize,
        height: impl Fn(&[Rational]) -> Rational,
        most: usize,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let heights: Vec<_> = self.rays.iter().map(|ray| height(&ray.vector)).collect();
        let rays = || self.rays.iter().zip(&heights);
        let mut crossings = Vec::new();
        for (below, depth) in rays().filter(|(_, height)| height.is_negative()) {
            for (above, rise) in rays().filter(|(_, height)| height.is_positive()) {
                if let Some(mut tight) = self.edge(above, below) {
                    bits::insert(&mut tight, label);
                    let vector = crossing((&above.vector, rise), (&below.vector, depth));
                    crossings.push(Ray { vector, tight });
                }
            }
            monitor.poll()?;
            if crossings.len() > most {
                return Err(Limit::Memory);
            }
        }
        for (mut ray, height) in std::mem::take(&mut self.rays).into_iter().zip(heights) {
            if height.is_zero() {
                bits::insert(&mut ray.tight, label);
            }
            self.rays.extend((!height.is_negative()).then_some(ray));
        }
        self.rays.extend(crossings);
        Ok(())
    }

    /// The rows that two rays share, if they span an edge. They do if no third ray lies on all those rows.
    fn edge(&self, one: &Ray, other: &Ray) -> Option<Vec<u64>> {
        if bits::count_common(&one.tight, &other.tight) + 2 + self.lines.len() < self.order {
            return None;
        }
        let shared: Vec<_> = one
            .tight
            .iter()
            .zip(&other.tight)
            .map(|(a, b)| a & b)
            .collect();
        let mut on_all = self
            .rays
            .iter()
            .filter(|ray| bits::is_subset(&shared, &ray.tight));
        on_all.nth(2).is_none().then_some(shared)
    }
}

fn negated(vector: &[Rational]) -> Vec<Rational> {
    vector.iter().map(|entry| -entry).collect()
}

/// The combination of height 0 of two vectors with their heights. The first height is positive.
fn crossing(
    (above, rise): (&[Rational], &Rational),
    (other, level): (&[Rational], &Rational),
) -> Vec<Rational> {
    let entries = above.iter().zip(other).map(|(a, b)| rise * b - level * a);
    primitive(&entries.collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::exact::dot;

    #[test]
    fn counts_the_generators_of_known_cones() {
        let signs = |k: i64| [1, 1 - 2 * (k & 1), 1 - (k & 2), 1 - (k & 4) / 2];
        let octahedron: Vec<_> = (0..8).map(signs).collect();
        let cube = vec![
            [0, 1, 0, 0],
            [1, -1, 0, 0],
            [0, 0, 1, 0],
            [1, 0, -1, 0],
            [0, 0, 0, 1],
            [1, 0, 0, -1],
        ];
        let hexagon = [&cube[..], &[[3, -2, -2, -2], [-3, 2, 2, 2]]].concat();
        let nothing = [&cube[..], &[[-9, 1, 1, 0]]].concat();
        for (rows, rays, lines) in [
            (octahedron, 6, 0),
            (cube[..4].to_vec(), 4, 1),
            (cube, 8, 0),
            (hexagon, 6, 0),
            (nothing, 0, 0),
            (vec![[1, 2, 3, 4], [2, 4, 6, 8], [0; 4]], 1, 3),
        ] {
            let rows: Vec<_> = rows
                .iter()
                .map(|row| row.map(Rational::from).to_vec())
                .collect();
            let found = extreme_rays(4, &rows, 20, &mut Monitor::default()).unwrap();
            assert_eq!((found.rays.len(), found.lines.len()), (rays, lines));
            for vector in found.vectors() {
                assert!(rows.iter().all(|row| !dot(row, &vector).is_negative()));
            }
        }
    }
}
