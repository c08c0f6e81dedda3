//! Each error bound, against the worst case that it allows and against its formula written again.
//! A bound that is too tight gives right answers, so no test of a value can see it.

use bsd_kernel::Unmet;
use bsd_kernel::curve::{
    Arch, Model, POINT, crude_truncation, floor_in_class, height_floor, trace, traces_in_lanes,
    truncation,
};
use bsd_kernel::descent::margin;
use bsd_kernel::facts::parity_from;
use bsd_kernel::numbers::{Interval, Prime};
use bsd_kernel::padic::{COSINE_ERROR, Cosines};
use rug::{Float, Rational};
use std::f64::consts::PI;

#[track_caller]
fn assert_close(interval: &Interval, value: f64) {
    for end in [interval.lo(), interval.hi()] {
        assert!((end.to_f64() / value - 1.0).abs() < 1e-9, "{interval:?} {value}");
    }
}

/// Σ size(n)·e^(−nx) over n > K, far enough for the rest not to matter.
fn tail(x: f64, terms: u64, size: impl Fn(u64) -> f64) -> f64 {
    (terms + 1..terms + (20.0 / x) as u64).map(|n| size(n) * (-x * n as f64).exp()).sum()
}

#[test]
fn the_tails_hold_the_largest_coefficients() {
    let divisors = |n: u64| 2 * (1..=n.isqrt()).filter(|a| n.is_multiple_of(*a)).count();
    for (x, bits) in [(1.8, 0), (1.8, 30), (0.3, 5), (0.02, 1), (0.02, 40), (0.004, 12)] {
        let (terms, bound) = truncation(&Interval::of(x), bits.into()).unwrap();
        let k = terms as f64;
        assert!(k * x >= 1.0 && *bound.hi() < 1.5 * 0.5_f64.powi(bits), "{x} {bits}");
        assert!(*bound.lo() > tail(x, terms, |n| divisors(n) as f64 / (n as f64).sqrt()));
        assert_close(
            &bound,
            1.6 * (-k * x).exp() * (3.0 + (2.0 + (2.0 * k).ln()) / (x * k.sqrt())),
        );

        let (terms, bound) = crude_truncation(&Interval::of(x), bits).unwrap();
        assert_eq!(terms, ((2.0_f64.powi(bits + 1) / x).ln().max(1.0) / x) as u64 + 1);
        assert!(*bound.lo() > tail(x, terms, |_| 2.0));
        assert_close(&bound, 2.0 * (-x * terms as f64).exp() / x);
    }
}

/// Each term that is summed in doubles is allowed 2 units of 2⁻⁴⁸, and has the weight 4.
#[test]
fn the_margin_allows_for_its_rounding() {
    let (order, length) = (crate::order_of(&[0, 1]), Interval::of(30).ln());
    let pi = Interval::pi();
    let each =
        Interval::of(rug::float::Constant::Euler) + (&pi * 4).ln() - pi.square() / 4 / &length;
    let bare = each + 1 - Interval::of(4).ln() / &length;
    assert!(*(margin(&order, 30, &[]) - bare).abs().hi() < 1e-30);
    // The powers below 30 are 5, 25, and 7 twice.
    let units = margin(&order, 30, &[5, 7, 7]).width() << 48_u32;
    assert!((units.to_f64() - 2.0 * 2.0 * 4.0 * 4.0).abs() < 1e-9);
}

#[test]
fn cosines_are_within_their_error() {
    for n in [1, 2, 3, 4, 27, 1951, 10_000, 99_999_989] {
        let table = Cosines::new(n).unwrap();
        for z in (0..n).step_by(n as usize / 2000 + 1).chain([n - 1]) {
            let exact = Float::with_val(200, z).cos_u(n as u32) << POINT;
            assert!((exact - table.at(z)).abs() < COSINE_ERROR, "{z} {n}");
        }
    }
}

#[test]
fn ends_are_rounded_outwards() {
    let third = Rational::from((1, 3));
    let around = Interval::around(8, &third);
    assert!(*around.lo() < third && third < *around.hi());
    let tiny = Interval::between(8, -1e-30, 1);
    assert!(tiny.width() > Float::with_val(200, tiny.hi() - tiny.lo()) - 1e-40);
    // An interval of length 1 may be 2 away from the floor of its upper end.
    assert_eq!(Interval::between(8, 0.25, 1.25).fixed_point(0), None);
    assert_eq!(Interval::between(8, 0.25, 0.75).fixed_point(0), Some(0));
}

/// Inequality (23) of Belabas, Diaz y Diaz and Friedman, for the field of a cube root of 2.
#[test]
fn the_margin_of_the_class_group_bound() {
    let order = crate::order_of(&[-2, 0, 0, 1]);
    for bound in [9, 10, 25, 26] {
        let (l, norms) = ((bound as f64).ln(), [2, 3, 5, 25, 11, 17, 23]);
        let mut sum = 3.0 * (0.577_215_664_901_532_9 + (4.0 * PI).ln() - PI * PI / (4.0 * l));
        sum += 1.0 - 4.0_f64.ln() / l - 108.0_f64.ln();
        for norm in norms.map(|norm| norm as f64) {
            let powers = (1..).map(|m| norm.powi(m)).take_while(|&power| power < bound as f64);
            sum += powers.map(|q| 4.0 * norm.ln() / (1.0 + q) * (1.0 - q.ln() / l)).sum::<f64>();
        }
        assert_close(&margin(&order, bound, &norms), sum);
    }
}

#[test]
fn sums_that_fit_both_signs_show_no_parity() {
    let [five, six] = [5, 6].map(Interval::of);
    assert_eq!(parity_from(&five, &five, &five), None);
    assert_eq!(parity_from(&five, &six, &five), Some(1));
    assert_eq!(parity_from(&six, &five, &five), Some(0));
}

#[test]
fn the_tail_starts_late_enough_for_its_bound() {
    assert!(truncation(&Interval::of(0.01), -30.0).unwrap().0 >= 100);
    assert!(crude_truncation(&Interval::of(0.01), -30).unwrap().0 >= 100);
    // No length is enough for a rate that may be negative.
    let refusal = truncation(&Interval::between(64, -0.5, 0.5), 30.0).unwrap_err();
    assert_eq!(refusal, Unmet::Limit("the length of an L-series"));
}

/// An isogeny of degree p may divide the regulator by p. Past 67, the curve's own floor counts too.
#[test]
fn the_floor_after_an_isogeny_allows_for_its_degree() {
    let curve = crate::curve("37a1");
    let own = height_floor(&curve).lo().to_f64();
    let floor = |regulator: f64, p| {
        floor_in_class(&curve, Some((&Interval::of(regulator), Prime::new(p).unwrap())))
    };
    assert_close(&floor(own, 67), own / 67.0);
    assert_close(&floor(own, 163), own);
    assert_close(&floor(326.0 * own, 163), 2.0 * own);
}

/// At 239 the giant steps reach the top of Hasse's interval with nothing to spare.
#[test]
fn the_lanes_reach_the_top_of_hasse_s_interval() {
    let p = Prime::new(239).unwrap();
    let models =
        (1..120).flat_map(|a| (1..120).map(move |b| Model::new([0, 0, 0, a, b].map(Into::into))));
    let extreme =
        models.filter(|model| p.ord(&model.discriminant) == 0 && trace(model, p).abs() == 30);
    let found: Vec<bool> = extreme
        .map(|model| traces_in_lanes(Arch::new(), &model, 1, &[p; 32])[0] == Some(trace(&model, p)))
        .collect();
    // At the bottom, the order 210 is seldom the only one that fits.
    assert!(3 * found.iter().filter(|&&is_found| is_found).count() > found.len(), "{found:?}");
}
