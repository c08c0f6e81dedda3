//! Seeded property tests of the arithmetic that everything rests on.

use bsd_kernel::curve::{POINT, exponential_integrals, powers};
use bsd_kernel::numbers::{
    Interval, Modulus, Poly, Prime, abs_determinant, combine, inverse, is_negative,
    local_root_count, prime_divisors, primes_up_to, rational_roots,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rug::{Float, Integer, Rational};
use std::collections::BTreeSet;

/// An interval of low precision, so that rounding matters, and a precise point of it.
fn interval_and_point() -> impl Strategy<Value = (Interval, Float)> {
    let end = || prop_oneof![1 => Just(0.0), 6 => -40.0..40.0, 2 => -0.01..0.01_f64];
    let width = prop_oneof![Just(0.0), 0.0..1e-3, 0.0..30.0];
    (end(), width, prop_oneof![Just(0.0), Just(1.0), 0.0..1.0], 8..60_u32).prop_map(
        |(lo, width, t, bits)| {
            let interval = Interval::between(bits, lo, lo + width);
            let point = Float::with_val(400, interval.hi() - interval.lo()) * t + interval.lo();
            (interval, point)
        },
    )
}

/// Where the value is undefined, the interval must say nothing.
fn holds(interval: &Interval, value: Float) -> bool {
    match value.is_finite() {
        true => *interval.lo() <= value && value <= *interval.hi(),
        false => interval.lo().is_infinite() && interval.hi().is_infinite(),
    }
}

fn prime() -> impl Strategy<Value = Prime> {
    prop::sample::select(vec![2, 3, 5, 7, 131, 257, 1009, 99_999_999_977])
        .prop_map(|p| Prime::new(p).unwrap())
}

fn with_roots(roots: &BTreeSet<Rational>) -> Poly {
    roots.iter().fold(Poly::new([1]), |f, root| f * Poly::new([-root.clone(), 1.into()]))
}

fn residues() -> impl Strategy<Value = Vec<i64>> {
    prop::collection::vec(prop_oneof![-1..2_i64, any::<i64>()], 0..10)
}

fn rationals() -> impl Strategy<Value = BTreeSet<Rational>> {
    prop::collection::btree_set((-3000..3000, 1..30).prop_map(Rational::from), 0..5)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1965), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn operations_hold_the_precise_value((a, x) in interval_and_point(), (b, y) in interval_and_point()) {
        prop_assert!(holds(&(&a + &b), x.clone() + &y));
        prop_assert!(holds(&(&a - &b), x.clone() - &y));
        prop_assert!(holds(&(&a * &b), x.clone() * &y));
        prop_assert!(holds(&(&a / &b), x.clone() / &y));
        prop_assert!(holds(&(&a * &(&b / &a)), y.clone() / &x * &x));
        prop_assert!(holds(&(&b / &a * &a), y.clone() / &x * &x));
        prop_assert!(holds(&a.max(&b), x.clone().max(&y)));
        prop_assert!(holds(&a.abs().agm(&b.abs()), x.clone().abs().agm(&y.clone().abs())));
        prop_assert!(holds(&a.widened(&b.abs()), x.clone() + &y) && holds(&a.widened(&b.abs()), x - &y));
    }

    #[test]
    fn functions_hold_the_precise_value((a, x) in interval_and_point()) {
        prop_assert!(holds(&-&a, -x.clone()));
        prop_assert!(holds(&a.abs(), x.clone().abs()));
        prop_assert!(holds(&a.square(), x.clone().square()));
        prop_assert!(holds(&a.shifted(-7), x.clone() / 128));
        prop_assert!(holds(&a.sqrt(), x.clone().sqrt()));
        prop_assert!(holds(&a.cbrt(), x.clone().cbrt()));
        prop_assert!(holds(&a.exp(), x.clone().exp()));
        prop_assert!(holds(&a.ln(), x.clone().ln()));
        prop_assert!(holds(&a.atan(), x.clone().atan()));
        prop_assert!(holds(&a.sin(), x.clone().sin()));
        let integral = if x > 0 { -(-x.clone()).eint() } else { x.clone() / 0 };
        prop_assert!(holds(&a.exponential_integral(), integral));
    }

    #[test]
    fn predicates_are_true_of_every_point((a, x) in interval_and_point(), (b, _) in interval_and_point()) {
        prop_assert!(!a.is_positive() || x > 0);
        prop_assert!(!a.excludes_zero() || x != 0);
        prop_assert!(!a.is_within(&b) || holds(&b, x.clone()));
        prop_assert!(x.clone().floor() <= a.floor_of_hi().unwrap());
        prop_assert!(a.fixed_point(10).is_none_or(|n| (x.clone() * 1024_i32 - n).abs() < 2));
        let integers: Vec<i32> = (-50..90).filter(|&n| holds(&a, Float::with_val(64, n))).collect();
        prop_assert_eq!(a.only_integer(), (integers.len() == 1).then(|| integers[0].into()));
    }

    #[test]
    fn modular_arithmetic(p in prime(), a in any::<u64>(), b in any::<u64>()) {
        let (f, a, b) = (p.field(), a % p.get(), b % p.get());
        prop_assert_eq!(f.mul(a, b), f.reduce(&(Integer::from(a) * b)));
        prop_assert_eq!(f.add(f.sub(a, b), b), a);
        prop_assert_eq!(f.fold((!a).into()), !a % p.get());
        prop_assert!(a == 0 || b == 0 || f.inverses(&[a, b, a]) == [a, b, a].map(|unit| f.div(1, unit)));
        prop_assert!(b == 0 || (f.mul(f.div(a, b), b) == a && f.pow(b, p.get() - 1) == 1));
    }

    #[test]
    fn roots_are_found_in_every_field(roots in rationals(), p in prime(), c in 1..500_i32) {
        // The factor x² + c has no rational root, and two in Q_p if −c is a square there.
        let f = with_roots(&roots) * Poly::new([c, 0, 1]);
        prop_assert_eq!(&BTreeSet::from_iter(rational_roots(&f)), &roots);
        prop_assert_eq!(f.real_root_count(), roots.len());
        prop_assert_eq!(local_root_count(&f.primitive(), p), roots.len() + 2 * usize::from(p.is_local_square(&(-c).into())));
        let residues: BTreeSet<u64> = roots.iter().flat_map(|root| p.field().reduce_ratio(root)).collect();
        prop_assert_eq!(BTreeSet::from_iter(p.field().roots(&p.field().poly(&with_roots(&roots).primitive()))), residues);
    }

    #[test]
    fn polynomials_over_a_prime_field(p in prop_oneof![prime(), Just(Prime::new(u64::MAX - 58).unwrap())], f in residues(), g in residues(), h in residues(), exponent in 0..12_u64) {
        let (field, [f, g, h]) = (p.field(), [f, g, h].map(Poly::new));
        let reduced = |f: &Poly| field.poly(&Vec::from_iter(f.coefficients().iter().map(|c| c.numer().clone())));
        prop_assume!(!reduced(&g).is_empty() && !reduced(&h).is_empty());
        let power = (0..exponent).fold(Poly::new([1]), |power, _| power * &f);
        prop_assert_eq!(field.pow_mod(&reduced(&f), exponent, &reduced(&g)), field.divide(reduced(&power), &reduced(&g)).1);
        // f·g + 1 is prime to g, so only h is common.
        let common = field.gcd(&reduced(&((&f * &g + Poly::new([1])) * &h)), &reduced(&(&g * &h)));
        prop_assert_eq!(common.len(), reduced(&h).len());
        prop_assert!(field.divide(common, &reduced(&h)).1.is_empty());
    }

    #[test]
    fn common_factors_are_never_missed(a in rationals(), b in rationals()) {
        prop_assert_eq!(with_roots(&a).is_coprime_to(&with_roots(&b)), a.is_disjoint(&b));
    }

    #[test]
    fn characteristic_polynomials(roots in rationals()) {
        prop_assume!(!roots.is_empty());
        let cubes = roots.iter().map(|root| root.clone().square() * root).collect();
        prop_assert_eq!(Poly::new([0, 0, 0, 1]).characteristic(&with_roots(&roots)), with_roots(&cubes));
    }

    #[test]
    fn hilbert_s_reciprocity_law(a in -3000..3000_i64, b in -3000..3000_i64) {
        prop_assume!(a != 0 && b != 0);
        let places = prime_divisors(2 * (a * b).unsigned_abs());
        let negative = places.iter().filter(|p| p.hilbert_is_negative(&a.into(), &b.into())).count();
        prop_assert_eq!(negative % 2 == 1, a < 0 && b < 0);
        prop_assert!(a == 1 || places.iter().all(|p| !p.hilbert_is_negative(&a.into(), &(1 - a).into())));
    }

    #[test]
    fn symbols_over_a_split_algebra(roots in rationals(), a in prop::array::uniform4(-9..9), b in prop::array::uniform4(-9..9), i in 0..3_usize) {
        let (v, f, a, b) = (primes_up_to(5)[i], with_roots(&roots), Poly::new(a), Poly::new(b));
        let integral = |x: Rational| x.numer().clone() * x.denom();
        let values = || roots.iter().map(|root| (integral(a.evaluate(root)), integral(b.evaluate(root))));
        if let Some(negative) = is_negative(v, &f, &a, &b) {
            prop_assert!(values().all(|(a, b)| a != 0 && b != 0));
            prop_assert_eq!(negative, values().filter(|(a, b)| v.hilbert_is_negative(a, b)).count() % 2 == 1);
        }
        prop_assert!(roots.is_empty() || is_negative(v, &f, &f, &Poly::new([3])).is_none());
    }

    #[test]
    fn norms_in_words_are_the_determinants(h in prop::collection::vec(-40..40_i32, 1..9), a in prop::array::uniform8(-9..9_i32), shift in 0..17_u32) {
        prop_assume!(Poly::new([&h[..], &[1]].concat()).is_squarefree());
        let order = crate::order_of(&[&h[..], &[1]].concat());
        let a = Vec::from_iter(a[..h.len()].iter().enumerate().map(|(i, &c)| Integer::from(c) << (shift * (i as u32 % 2))));
        prop_assert_eq!(order.abs_norm(&a), abs_determinant(order.multiples(&a)));
    }

    #[test]
    fn residues_of_small_and_large_integers(n in any::<i128>(), shift in 0..128_u32, m in prop_oneof![2..100_u64, 2..u64::MAX]) {
        prop_assert_eq!(i128::from(Modulus::new(m).reduce(&(n >> shift).into())), (n >> shift).rem_euclid(m.into()));
    }

    #[test]
    fn inverses_and_determinants(entries in prop::collection::vec(-2..3_i32, 9)) {
        let e = |i: usize, j: usize| entries[3 * i + j % 3];
        let expected: i32 = (0..3).map(|j| e(0, j) * (e(1, j + 1) * e(2, j + 2) - e(1, j + 2) * e(2, j + 1))).sum();
        let matrix: Vec<Vec<Integer>> = entries.chunks(3).map(|row| row.iter().map(|&c| c.into()).collect()).collect();
        prop_assert_eq!(abs_determinant(matrix.clone()), expected.abs());
        let inverted = inverse(matrix.clone());
        prop_assert_eq!(inverted.is_some(), expected != 0);
        for (i, (back, scale)) in (0..3).zip(inverted.iter().cycle()) {
            prop_assert_eq!(combine(&matrix[i], back), (0..3).map(|j| scale.clone() * u32::from(i == j)).collect::<Vec<_>>());
        }
    }
}

#[test]
fn primality_is_exact() {
    let sieved: Vec<u64> = primes_up_to(20_000).into_iter().map(Prime::get).collect();
    assert_eq!((0..=20_000).filter(|&n| Prime::new(n).is_ok()).collect::<Vec<_>>(), sieved);
    assert_eq!(sieved.len(), 2262);
    // The least strong pseudoprimes to the first 4, 6, 8 and 11 primes, and a Carmichael number.
    for n in
        [3_215_031_751, 3_474_749_660_383, 341_550_071_728_321, 3_825_123_056_546_413_051, 252_601]
    {
        assert!(Prime::new(n).is_err(), "{n}");
    }
    assert!(Prime::new(u64::MAX - 58).is_ok());
    assert_eq!(Modulus::new(u64::MAX - 58).add(u64::MAX - 59, 2), 1);
}

#[test]
fn fixed_point_weights_stay_within_their_stated_errors() {
    for x in [1.9, 0.7, 0.03, 1e-4, 3e-7] {
        let weights = powers(&Interval::of(x))
            .unwrap()
            .zip(exponential_integrals(&Interval::of(x), 0).unwrap());
        for (n, (power, integral)) in
            (1..100_000_u32).zip(weights).filter(|(n, _)| *n < 30 || n % 9973 == 0)
        {
            let minus = -(Float::with_val(200, x) * n);
            assert!(((minus.clone().exp() << POINT) - power).abs() <= 3 * n, "{x} {n}");
            assert!(((-minus.eint() << POINT) - integral).abs() <= 9 * n, "{x} {n}");
        }
    }
}

#[test]
fn the_integrals_of_a_later_run_stay_within_their_stated_errors() {
    for (x, start) in [(0.03, 1_u64), (1e-4, 4096), (3e-9, 1 << 32)] {
        let weights = exponential_integrals(&Interval::of(x), start).unwrap();
        for (j, weight) in (1..=4096_u64).zip(weights).step_by(315) {
            let x = Float::with_val(200, x);
            let value = -(-x.clone() * (start + j)).eint() * (x * start).exp();
            assert!(((value << POINT) - weight).abs() <= 9 * j, "{start} {j}");
        }
    }
}

/// Each product is (−1)², and a few of them unreduced would pass 2¹²⁸.
#[test]
fn long_sums_of_products_do_not_overflow() {
    for m in [(1 << 56) - 1, 1 << 56, 1 << 63, u64::MAX] {
        let row = vec![m - 1; 1 << 15];
        assert_eq!(Modulus::new(m).dot(&row, &row), 1 << 15, "{m}");
    }
}

/// The square's middle coefficient nearly fills a word, and then gathers as many products again.
#[test]
fn powers_of_long_polynomials_do_not_overflow() {
    let (p, n) = ((1 << 26) - 5, 4095);
    let field = Prime::new(p).unwrap().field();
    let modulus = Vec::from_iter((1..=n + 1).map(|k| field.pow(3, k * k)));
    let square = Vec::from_iter((1..2 * n).map(|k| k.min(2 * n - k)));
    assert_eq!(
        field.pow_mod(&vec![p - 1; n as usize], 2, &modulus),
        field.divide(square, &modulus).1
    );
}

#[test]
fn composition_and_content() {
    assert_eq!(Poly::new([1, 2, 3]).compose(&Poly::new([1, 1])), Poly::new([6, 8, 3]));
    assert_eq!(Poly::new([6, -9]).primitive(), [2, -3]);
}
