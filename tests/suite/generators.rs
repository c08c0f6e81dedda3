//! Generators of large height, their saturation, and elements of the 3-Selmer group in a large field.

use bsd_kernel::Budget;
use bsd_kernel::curve::{Curve, Point, height};
use bsd_kernel::descent::verify_elements;
use bsd_kernel::numbers::Interval;
use bsd_prover::pari::{self, Value};
use bsd_prover::search::claims::estimate;
use bsd_prover::search::descent::elements;
use bsd_prover::search::images;
use bsd_prover::search::isogenies::Graph;
use bsd_prover::search::points::{self, Reach};
use bsd_prover::{Effort, Failure};
use bsd_tests::forge::{PARI, curve};
use bsd_tests::programs::Sandbox;
use rug::Rational;

/// The height of the point that is found, if L'(E,1) predicts this regulator times #Sha.
fn found(text: &str, predicted: u64, reach: Reach) -> Result<f64, Failure> {
    let curve = curve(text);
    let unit = points::predicted_height(&curve, &Interval::of(1));
    let derivative = Interval::of((predicted as f64 / unit * 1e6) as u64) / 1_000_000_u64;
    PARI.with_borrow_mut(|pari| {
        let graph = Graph::explore(pari, curve.clone(), &images::irreducibility(&curve).1)?;
        Ok(estimate(&height(&curve, &points::find(pari, &graph, &derivative, reach)?)?))
    })
}

#[track_caller]
fn assert_height(text: &str, expected: f64) {
    let reach = Reach { heegner: 0.0, untwisted: 0.0, ..Reach::full(Effort(1)) };
    let height = found(text, expected as u64, reach).unwrap();
    assert!((height - expected).abs() < 1e-5, "{text}: {height}");
}

#[test]
fn coverings_give_generators_of_large_height() {
    assert_height("[0,0,0,23,-538]", 49.795835);
    assert_height("[0,0,0,0,7823]", 77.617774);
}

/// Two of its bad primes have three rational components, and two have one.
#[test]
fn a_generator_is_found_on_the_model_that_suits_it() {
    assert_height("[1,0,1,-13729605380,619204181234842]", 205.141991);
}

#[test]
fn a_search_that_gives_up_names_an_effort_that_is_enough() {
    let failure = found("[0,0,0,0,7823]", 77, Reach::full(Effort(0))).unwrap_err().to_string();
    let effort = failure.split_once("--effort ").unwrap().1.parse().unwrap();
    assert!(found("[0,0,0,0,7823]", 77, Reach::full(Effort(effort))).is_ok(), "{failure}");
}

/// The field's discriminant has 46 digits, and Sha has order 9.
/// Its generators have heights 4 and 100.
#[test]
fn coverings_give_a_large_second_generator() {
    let run = "bsd-prove '[0,1,0,-7381145592,-244083704480044]' --out a --format jsonl";
    let line = &Sandbox::default().run(0, run).json_lines()[0];
    assert_eq!((line["rank"].as_u64(), line["analytic_rank"].as_u64()), (Some(2), Some(2)));
}

#[test]
fn coverings_alone_give_the_points_of_ranks_2_and_3() {
    for (text, rank) in [("[0,1,1,-2,0]", 2), ("[0,0,0,-1156,0]", 2), ("[0,0,1,-7,6]", 3)] {
        let (curve, mut found) = (curve(text), Vec::new());
        let leading = Interval::of(2);
        PARI.with_borrow_mut(|pari| {
            points::complete(pari, &curve, &mut found, rank, &leading, Effort(1)).unwrap();
        });
        assert_eq!(found.len(), rank as usize, "{text}");
    }
}

/// E[3] is reducible, and the first primes ℓ show nothing of these points modulo 3.
#[test]
fn a_curve_on_which_pari_saturates_for_ever_gets_its_rank() {
    let run = "bsd-prove '[1,-1,1,-71429,-8352943]' 389a1 --jobs 1 --out a --format jsonl";
    let lines = Sandbox::default().run(0, run).json_lines();
    assert_eq!(Vec::from_iter(lines.iter().map(|line| line["rank"].as_u64())), [Some(2); 2]);
}

/// The regulator of one or two points.
fn regulator(curve: &Curve, points: &[Point]) -> f64 {
    let size = |point: &Point| estimate(&height(curve, point).unwrap());
    let [first, second] = points else { return size(&points[0]) };
    let pairing = (size(&curve.model().add(first, second)) - size(first) - size(second)) / 2.0;
    size(first) * size(second) - pairing * pairing
}

#[test]
fn our_own_saturation_recovers_the_generators() {
    let point = |x: &str, y: &str| Some((x.parse().unwrap(), y.parse().unwrap()));
    let blind = vec![point("14157/16", "1565977/64"), point("24903/49", "3101314/343")];
    for (text, generators, torsion) in [
        ("[0,0,1,-1,0]", vec![point("0", "0")], None),
        ("[0,1,1,2,0]", vec![point("0", "0")], None),
        ("[0,0,0,-25,0]", vec![point("-4", "6")], point("5", "0")),
        ("[0,1,1,-2,0]", vec![point("0", "0"), point("1", "0")], None),
        ("[1,-1,1,-71429,-8352943]", blind, None),
    ] {
        let curve = curve(text);
        let model = curve.model();
        for n in [1, 2, 3, 5, 6] {
            let mut points = generators.clone();
            let other = generators.get(1).unwrap_or(&torsion);
            points[0] = model.add(&model.multiple(&points[0], n), other);
            let listed = points.iter().flatten().map(|(x, y)| Value::list([x, y]));
            let arguments = [pari::model(&curve), Value::list(listed), 7_u64.into()];
            let found: Vec<(Rational, Rational)> =
                PARI.with_borrow_mut(|pari| pari.call("saturate_surely", &arguments)).unwrap();
            let found = Vec::from_iter(found.into_iter().map(Some));
            let ratio = regulator(&curve, &found) / regulator(&curve, &generators);
            assert!((ratio - 1.0).abs() < 1e-6, "{text} times {n}: {ratio}");
        }
    }
}

#[test]
fn the_sieve_finds_the_whole_selmer_group() {
    let curve = curve("[0,0,0,-560,-40859]");
    let witness = PARI.with_borrow_mut(|pari| elements::witness(pari, &curve, 3, Effort(1)));
    let witness = witness.unwrap();
    assert_eq!(witness.elements.len(), 2);
    assert!(verify_elements(&curve, &witness, &Budget::default()).is_ok());
}
