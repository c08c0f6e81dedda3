//! p-adic numbers claim the digits that they have, and no more.

use bsd_kernel::numbers::{PAdic, Prime};
use bsd_kernel::padic::TateCurve;
use rug::Rational;

#[test]
fn digits_are_counted_from_the_valuation() {
    let five = Prime::new(5).unwrap();
    for (x, valuation) in [((7, 25), -2), ((50, 1), 2), ((3, 1), 0)] {
        let number = PAdic::new(five, x, 4);
        assert_eq!((number.valuation(), number.precision()), (Some(valuation), valuation + 4));
        assert_eq!(number.centre(), Rational::from(x));
    }
}

#[test]
fn the_logarithm() {
    // log 6 = 5 − 5²/2 + 5³/3 − …, and log 5 = 0.
    for x in [(6, 1), (150, 1), (6, 5)] {
        let log = PAdic::new(Prime::new(5).unwrap(), x, 4).log();
        assert_eq!((log.centre(), log.precision()), (555.into(), 4));
    }
}

/// 57a1 is non-split at 3, where q has valuation 2. So an abscissa a/9 may be near 1/q on Tate's
/// curve. The series in w has a pole there, which an iteration from w = 1/x stays far from.
#[test]
fn a_height_keeps_its_digits_where_the_abscissa_is_near_the_reciprocal_of_q() {
    let (curve, three) = (crate::curve("57a1"), Prime::new(3).unwrap());
    let tate = |digits| TateCurve::new(&curve, three, digits).unwrap();
    for x in (1..81).filter(|a| a % 3 != 0).map(|a| Rational::from((a, 9))) {
        let precise = tate(12).height(&x);
        assert_eq!(precise.precision(), 12, "{x}");
        for digits in 2..6 {
            let height = tate(digits).height(&x);
            assert_eq!(height.precision(), i64::from(digits), "{x}");
            assert_eq!((height - &precise).valuation(), None, "{x} {digits}");
        }
    }
}
