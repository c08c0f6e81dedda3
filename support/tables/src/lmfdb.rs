//! The LMFDB's labels, which follow from a table of Cremona's.
//!
//! It sorts the classes of a conductor by their aₙ, and the curves of a class by their coefficients.

use crate::Row;
use bsd_certificate_schema::Label;
use rug::Integer;

/// The a_p at the primes below this tell the classes of a conductor apart.
const PRIMES_BELOW: u32 = 542;

/// A class, with the coefficients of one of its curves and the a_p that it was last sorted by.
struct Class {
    curves: Vec<Row>,
    ainvs: [Integer; 5],
    trace: i64,
}

/// The classes among the curves of one conductor, and the curves of each, in the LMFDB's order.
pub fn in_order(rows: &[Row]) -> Vec<Vec<Row>> {
    let class = |curves: &[Row]| {
        let mut curves = curves.to_vec();
        curves.sort_by_cached_key(coefficients);
        Class { ainvs: coefficients(&curves[0]), curves, trace: 0 }
    };
    let mut classes = Vec::from_iter(rows.chunk_by(|a, b| a.label.same_class(&b.label)).map(class));
    sort_from(&mut classes, 2);
    classes.into_iter().map(|class| class.curves).collect()
}

/// Sorts classes that have the same a_p at each prime below `start`.
fn sort_from(classes: &mut [Class], start: u32) {
    let next = (start..PRIMES_BELOW).find(|&n| (2..=n.isqrt()).all(|d| n % d != 0));
    let Some(p) = next.filter(|_| classes.len() > 1) else { return };
    classes.iter_mut().for_each(|class| class.trace = trace(&class.ainvs, p));
    classes.sort_by_key(|class| class.trace);
    classes.chunk_by_mut(|a, b| a.trace == b.trace).for_each(|tied| sort_from(tied, p + 1));
}

/// The LMFDB's label of each curve of one conductor, such as 11.a2 for 11a1.
pub fn labels(rows: &[Row]) -> Vec<(Row, String)> {
    let of_class = |(class, curves): (u32, Vec<Row>)| {
        let letters = Label { conductor: 0, class, number: 1 }.class_label();
        (1..).zip(curves).map(move |(number, row): (u32, Row)| {
            let label = format!("{}.{}{number}", row.label.conductor, &letters[1..]);
            (row, label)
        })
    };
    (0..).zip(in_order(rows)).flat_map(of_class).collect()
}

fn coefficients(row: &Row) -> [Integer; 5] {
    let mut numbers = row.model.trim_matches(['[', ']']).split(',').flat_map(str::parse);
    std::array::from_fn(|_| numbers.next().unwrap_or_default())
}

/// On a minimal model a_p = p − #{(x, y) modulo p}, whether the reduction is good or bad.
fn trace(ainvs: &[Integer; 5], p: u32) -> i64 {
    let [a1, a2, a3, a4, a6] = ainvs.each_ref().map(|a| a.mod_u(p));
    let on_curve = |x: u32| {
        let right = (((x + a2) * x + a4) * x + a6) % p;
        (0..p).filter(|y| (y + a1 * x + a3) * y % p == right).count() as i64
    };
    i64::from(p) - (0..p).map(on_curve).sum::<i64>()
}
