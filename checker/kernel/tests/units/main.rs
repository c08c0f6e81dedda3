//! The tests of the kernel that need no certificate.

mod descent;
mod error_bounds;
mod ledger;
mod local_conditions;
mod numbers;
mod padic;
mod point_counts;

use bsd_certificate_schema::{Field, Int};
use bsd_kernel::curve::Curve;
use bsd_kernel::descent::Order;
use bsd_kernel::numbers::prime_divisors;

/// The curve with this label, of conductor below 5000.
fn curve(label: &str) -> Curve {
    let mut rows = include_str!("../../../../fixtures/curves-5000.txt").lines();
    let model = rows.find_map(|row| row.strip_prefix(label)?.strip_prefix(' ')).unwrap();
    let ainvs = model.trim_matches(['[', ']']).split(',').map(|a| Int(a.parse().unwrap()));
    let conductor = label.split(char::is_alphabetic).next().unwrap().parse().unwrap();
    Curve::verify(&Vec::from_iter(ainvs).try_into().unwrap(), &prime_divisors(conductor)).unwrap()
}

/// The order Z[x]/(H), for a monic H.
fn order_of(polynomial: &[i32]) -> Order {
    let n = polynomial.len() - 1;
    let field = Field {
        polynomial: polynomial.iter().map(|&c| Int(c.into())).collect(),
        basis: (0..n).map(|i| (0..n).map(|j| Int((i == j).into())).collect()).collect(),
        denominator: Int(1.into()),
        point: Default::default(),
        primes: Vec::new(),
        units: Vec::new(),
        bound: 0,
        relations: Vec::new(),
    };
    Order::verify(&field, &Default::default()).unwrap()
}
