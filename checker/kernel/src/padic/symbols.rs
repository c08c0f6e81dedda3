//! The leading coefficient of the p-adic L-function in rank 1, for a multiplicative prime.
//!
//! Put M = pⁿ, J = M/p, Q = N/p and ρ = exp(−2π/(M√Q)). Let b run over the (p − 1)-th roots of 1
//! modulo M, and let (1 + p)^i ≡ bQ. The Atkin–Lehner involution at Q cuts the path to a cusp in
//! two, so that m/ω₁ times the sum of the modular symbols at b(1 + p)^j/M is
//!
//! ```text
//! θ_j = m·(U_j + a_p·U_(−j−i))/ω₁,    U_j = Σ_k a_k/k·ρᵏ·Σ_b cos(2πbk(1 + p)^j/M).
//! ```
//!
//! θ_j is an integer. Its p − 1 cusps are all equivalent to 1/p, so it differs by periods from the
//! sum over the cusps with denominator p, which is (a_p − 1)·L(E,1) = 0.

use super::Cosines;
use crate::curve::Series;
use crate::curve::series::{POINT, powers_after, truncation};
use crate::facts::{Facts, isolate};
use crate::numbers::{Interval, Modulus, PAdic, Prime};
use crate::{Unmet, limits, require};
use rug::Integer;

/// The bits after the point of the two tables whose products make up U_j.
const TABLE_POINT: i32 = 40;
/// The further bits that a term keeps while it is summed. A remainder is below k < 2³⁷, so it has room.
const GUARD: u32 = 16;

/// The coefficient of X, or of X² if p is split, where 1 + X stands for 1 + p.
///
/// The function has integral coefficients, and equals Σ θ_j·(1 + X)^j·a_pⁿ·ω₁/(mΩ) modulo
/// (1 + X)^J − 1. So the coefficient is known modulo J.
pub fn leading_coefficient(facts: &Facts, p: Prime, level: u32) -> Result<PAdic, Unmet> {
    let (curve, thetas) = (facts.curve(), thetas(facts, p, level)?);
    let thetas = thetas.iter().map(|theta| isolate(theta, "a sum of modular symbols"));
    let thetas: Vec<Integer> = thetas.collect::<Result<_, _>>()?;
    let (sign, order) = if curve.trace(p) == 1 { (1, 2) } else { (-1_i32, 1) };
    let terms =
        thetas.into_iter().enumerate().map(|(j, theta)| Integer::from(j).binomial(order) * theta);
    let sum = terms.sum::<Integer>() * sign.pow(level);
    let scale = facts.multiplier() * curve.periods().components;
    let digits = i64::from(level) - 1;
    Ok(PAdic::new(p, (sum, scale), digits + p.ord_u64(scale)) + PAdic::error(p, digits))
}

/// An interval around each θ_j.
pub fn thetas(facts: &Facts, p: Prime, level: u32) -> Result<Vec<Interval>, Unmet> {
    require(level >= 2, Unmet::PAdicPrecision("leading coefficient"))?;
    let work = p.get().checked_pow(level.saturating_mul(2) - 1);
    require(
        work.is_some_and(|work| work <= limits::SYMBOL_PRODUCTS),
        Unmet::Limit("the level of modular symbols"),
    )?;
    let (curve, ring) = (facts.curve(), Modulus::new(p.get().pow(level)));
    let (count, rest) = (ring.0 / p.get(), curve.conductor() / p.get());
    facts.budget().spend(ring.0, 30_000 + 10 * (count + p.get()))?;
    let factor = Interval::of(facts.multiplier()) / &curve.periods().real;

    // The tail moves θ_j by at most 2(p − 1)·factor times that of Σ |a_k|/k·ρᵏ.
    let x = Interval::pi() * 2 / Interval::of(rest).sqrt() / ring.0;
    let classes = ring.0 as usize;
    let residue = (classes, (0..classes).cycle());
    let sum = (format!("modulo {classes}"), &x, (&factor * (8 * p.get())).bits());
    let (sums, tail) = remembered_by_class(facts.class().series(), sum, residue)?;
    // Each sum also loses less than 1 unit of the table.
    let residues: Vec<i128> = sums.iter().map(|sum| sum.0 >> (POINT - TABLE_POINT)).collect();
    let rounding = Interval::of(sums.iter().map(|sum| sum.1).sum::<u128>()).shifted(-POINT);
    let error = tail + rounding + Interval::of(ring.0).shifted(-TABLE_POINT);
    let cosines = cosine_sums(p, ring)?;
    // Each cosine is within 2 units of its table, and at most 1 in size.
    let size: u128 = residues.iter().map(|sum| sum.unsigned_abs()).sum();
    let error = (error + Interval::of(2 * size).shifted(-2 * TABLE_POINT)) * (p.get() - 1);

    // The cosine is even, so opposite classes share one product.
    let mut folded = vec![0_i64; classes / 2 + 1];
    for (z, &sum) in residues.iter().enumerate() {
        folded[z.min(classes - z)] += narrow(sum);
    }
    let generators: Vec<u64> = (0..count).map(|j| ring.pow(1 + p.get(), j)).collect();
    let half = |&step: &u64| {
        let indices = std::iter::successors(Some(0), |&index| Some(ring.add(index, step)));
        let product =
            |(&sum, index): (&i64, u64)| i128::from(sum) * i128::from(cosines[index as usize]);
        let sum: i128 = folded.iter().zip(indices).map(product).sum();
        Interval::of(sum).shifted(-2 * TABLE_POINT).widened(&error)
    };
    let halves: Vec<Interval> = generators.iter().map(half).collect();
    let same_class = |&g: &u64| ring.pow(g, p.get() - 1) == ring.pow(rest, p.get() - 1);
    let shift = generators.iter().position(same_class).expect("1 + p generates the 1-units");
    let theta = |j: usize| {
        let other = &halves[(2 * halves.len() - j - shift) % halves.len()];
        (&halves[j] + other * Interval::of(curve.trace(p))) * &factor
    };
    Ok((0..halves.len()).map(theta).collect())
}

/// Σ a_k/k·e^(−kx) over each class of k, with the size of its error, both in ulps. They stop short
/// of infinity, and the interval bounds the sum of the sizes of all the other terms. The classes come
/// with their number, and are listed for k = 0, 1, 2, ….
pub fn sums_by_class(
    series: &Series,
    x: &Interval,
    bits: f64,
    (count, classes): (usize, impl Iterator<Item = usize>),
) -> Result<(Vec<(i128, u128)>, Interval), Unmet> {
    let (terms, tail) = truncation(x, bits)?;
    let (mut sums, mut classes) = (vec![(0_i128, 0_u128); count], classes.skip(1));
    series.segments(terms, |before, a| {
        // The j-th power is within 3j ulps, and j/k is largest at the end of a segment. Rounding
        // that bound and the quotient each lose less than 1 in the last place.
        let length = a.len() as u64;
        let each = ((3 * length) << GUARD) / (before + length) + 2;
        let factors = powers_after(x, before)?.zip(&mut classes);
        for ((k, &a), (power, class)) in (before as i64 + 1..).zip(a).zip(factors) {
            let quotient =
                (i128::from(power / k) << GUARD) + i128::from(((power % k) << GUARD) / k);
            let (sum, error) = &mut sums[class];
            *sum += i128::from(a) * quotient;
            *error += u128::from(each * u64::from(a.unsigned_abs()));
        }
        Ok(())
    })?;
    // Each shift loses less than 1 ulp.
    let in_ulps = |(sum, error): (i128, u128)| (sum >> GUARD, (error >> GUARD) + 2);
    Ok((sums.into_iter().map(in_ulps).collect(), tail))
}

/// The same, but it is summed only once for a series. The name must determine x and the classes, so only
/// the kernel may choose one.
pub(super) fn remembered_by_class(
    series: &Series,
    (name, x, bits): (String, &Interval, f64),
    classes: (usize, impl Iterator<Item = usize>),
) -> Result<(Vec<(i128, u128)>, Interval), Unmet> {
    let (terms, _) = truncation(x, bits)?;
    series.remembered(format!("{name} {terms}"), terms, || sums_by_class(series, x, bits, classes))
}

/// Σ_b cos(2πbz/M) for each z modulo M, in fixed point.
fn cosine_sums(p: Prime, ring: Modulus) -> Result<Vec<i64>, Unmet> {
    let table = Cosines::new(ring.0)?;
    let cosines = Vec::from_iter((0..ring.0).map(|z| table.at(z) >> (POINT - TABLE_POINT)));
    let roots: Vec<u64> = (1..p.get()).map(|a| ring.pow(a, ring.0 / p.get())).collect();
    let sum = |z: u64| roots.iter().map(|&b| i128::from(cosines[ring.mul(b, z) as usize])).sum();
    Ok((0..ring.0).map(sum).map(narrow).collect())
}

/// An entry of either table as one word, so that a product of two needs no check for overflow.
fn narrow(entry: i128) -> i64 {
    i64::try_from(entry).expect("a sum of cosines, or of a_k/k over a class, is below 2²³")
}
