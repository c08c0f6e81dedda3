//! Each row of the manual's table of local conditions, on curves with the stated reduction. The
//! table looks at one place alone, so the curves need not be congruent.

use crate::curve;
use bsd_kernel::congruence::{codimension, separates, sturm_bound};
use bsd_kernel::numbers::Prime;

fn prime(n: u64) -> Prime {
    Prime::new(n).unwrap()
}

fn assert_rows(rows: &[(&str, [&str; 2], u64, u64, i64)]) {
    for &(case, labels, p, v, expected) in rows {
        let [a, b] = labels.map(curve);
        let found = [[&a, &b], [&b, &a]].map(|pair| codimension(pair, prime(p), prime(v)));
        assert_eq!(found, [expected; 2], "{case}");
    }
}

#[test]
fn away_from_p() {
    assert_rows(&[
        ("neither is heavy", ["11a1", "37a1"], 3, 11, 0),
        ("one is heavy, with h = 2", ["14a1", "11a1"], 3, 7, 1),
        ("both are split, with h = 2", ["14a1", "14a1"], 3, 7, 2),
        ("both are split, and v is not 1 modulo p", ["34a1", "34a1"], 3, 2, 0),
        ("both are split, and j is no cube", ["259a1", "259a1"], 3, 7, 0),
        ("both have type IV", ["196b1", "196b1"], 3, 7, 1),
        ("type IV, and split", ["196b1", "259a1"], 3, 7, 1),
    ]);
}

#[test]
fn at_p() {
    assert_rows(&[
        ("good and split", ["11a1", "15a1"], 5, 5, 1),
        ("good and non-split", ["11a1", "20a1"], 5, 5, 0),
        ("both are good", ["11a1", "37a1"], 5, 5, 0),
        ("both are potentially multiplicative", ["75b1", "100a4"], 5, 5, 0),
        ("only one is potentially multiplicative", ["275b1", "100a4"], 5, 5, 1),
        ("ramification 2 at 5", ["275b1", "11a1"], 5, 5, 0),
        ("ramification 4 at 7", ["49a1", "539d1"], 7, 7, 0),
        ("ramification 6 at 7", ["147c1", "539d1"], 7, 7, 1),
        ("ramification 12 at 11", ["121a1", "121b1"], 11, 11, 1),
        ("wild at 3, with ord Δ = 12", ["162b2", "37a1"], 3, 3, 1),
        ("one has local torsion", ["294b1", "147c1"], 7, 7, 1),
        ("both have local torsion", ["294b1", "294b1"], 7, 7, 2),
        ("both have local torsion at 5", ["50b1", "50b1"], 5, 5, 2),
    ]);
}

#[test]
fn a_point_that_separates_the_conditions() {
    let test = |labels: [&str; 2], p, v, (x, y): (i32, i32), k| {
        let [a, b] = labels.map(curve);
        let point = b.model().multiple(&Some((x.into(), y.into())), k);
        separates([&a, &b], prime(p), prime(v), &point, &Default::default())
    };
    assert!(test(["1155k1", "77a1"], 7, 3, (2, 3), 1));
    assert!(!test(["1155k1", "77a1"], 7, 3, (2, 3), 7), "it is divisible by p");
    assert!(!test(["77a1", "77a1"], 7, 3, (2, 3), 1), "neither is heavy");
    assert!(!test(["1155k1", "11a1"], 7, 3, (5, 5), 1), "p does not divide the local order");
    assert!(!test(["14a1", "37a1"], 3, 7, (0, 0), 1), "h = 2");
    assert!(!test(["280b1", "11a3"], 5, 5, (0, 0), 1), "v = p");
}

#[test]
fn the_bound_of_kraus_and_oesterle() {
    let bound = |a, b| sturm_bound(&curve(a), &curve(b));
    assert_eq!([bound("681b1", "681c1"), bound("1058d1", "1058c1")], [152, 276]);
    assert_eq!([bound("2932a1", "1466b1"), bound("1155k1", "77a1")], [734, 384]);
    // One is split at 37 and the other is not, so the level is 37².
    assert_eq!(bound("37a1", "37b1"), 37 * 38 / 6);
    // The traces at 2 are 1 and −1 here too, but one of the curves is good there.
    assert_eq!(
        [bound("14a1", "53a1"), bound("26b1", "15a1"), bound("15a1", "26b1")],
        [216, 168, 168]
    );
}
