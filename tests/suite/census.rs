//! `bsd-prove census` gives back what is recorded, and no more.

use bsd_tests::programs::Sandbox;
use bsd_tests::reference::{CREMONA, Row};

/// A census of the conductors 11, 14, 37, 389 and 571, with invented verdicts. It counts so many
/// conditional classes, and lists one.
fn invented(conditional: usize) -> Sandbox {
    let (sandbox, proved) = (Sandbox::default(), 4 - conditional);
    let script = format!(
        "mkdir -p results/{{ranks,exceptions,sha}}; cd results
        table() {{ folder=$1; shift; printf '%s\\n' \"$@\" | gzip >$folder/bsd-000000-009999.csv.gz; }}
        printf 'conductors\\tproved\\tconditional\\tpartial\\thigher-rank\\n11..9999\\t{proved}\\t{conditional}\\t1\\t2\\n' >counts.tsv
        printf 'conductors\\tcommit\\tflags\\n11..9999\\tabc\\t--structure\\n' >digests.tsv
        table ranks conductor,ranks 11,0 14,0 37,10 389,2 571,02
        table exceptions class,verdict,assumes,open_primes,sha_an,rank_exact,analytic_rank \
            '11a,partial,,3 5,9 225 9,true,0' '37a,conditional,jones herbrand,,,true,1' 389a,higher-rank,,,,false,
        table sha label,verdict,sha_an,sha_structure,conditional_structure \
            '571a1,proved,4,\"[2,2]\",' '37b2,proved,16,,\"[4,4]\"' '37a1,conditional,9,,\"[3,3]\"'"
    );
    sandbox.run(0, &script);
    sandbox
}

#[test]
fn each_kind_of_class_has_its_row() {
    let command = "bsd-prove census --format csv 14a1 571a1 37b2 37a1 11a2 571b1 389a1";
    let outcome = invented(1).run(0, command);
    outcome.says("nothing was proved or checked").says("again: bsd-prove 14a1 --structure");
    assert_eq!(
        Vec::from_iter(outcome.stdout.lines()),
        [
            "label,lmfdb_label,ainvs,conductor,rank,verdict,assumes,sha,sha_structure,sha_an,\
             conditional_structure,open_primes,rank_exact,analytic_rank,recorded_at",
            r#"14a1,14.a6,"[1,0,1,4,-6]",14,0,proved,,1,[],1,,,true,0,abc"#,
            r#"571a1,571.b1,"[0,-1,1,-929,-10595]",571,0,proved,,4,"[2,2]",4,,,true,0,abc"#,
            r#"37b2,37.b1,"[0,1,1,-1873,-31833]",37,0,proved,,16,not recorded,16,"[4,4]",,true,0,abc"#,
            r#"37a1,37.a1,"[0,0,1,-1,0]",37,1,conditional,jones herbrand,,,9,"[3,3]",,true,1,abc"#,
            r#"11a2,11.a1,"[0,-1,1,-7820,-263580]",11,0,partial,,,,225,,3 5,true,0,abc"#,
            r#"571b1,571.a1,"[0,1,1,-4,2]",571,2,higher-rank,,,,,,,true,2,abc"#,
            r#"389a1,389.a1,"[0,1,1,-2,0]",389,2,higher-rank,,,,,,,false,,abc"#,
        ]
    );
}

#[test]
fn a_curve_is_found_by_any_name_and_a_class_has_all_its_curves() {
    let sandbox = invented(1);
    let look_up = |name| sandbox.run(0, &format!("bsd-prove census '{name}'")).stdout;
    let line = "571a1        571.b1        proved       rank 0; #Sha = 4; Sha ≅ (Z/2)²; recorded at commit abc\n";
    for name in ["571a1", "571.b1", "571a", "[0,-1,1,-929,-10595]"] {
        assert_eq!(look_up(name), line);
    }
    assert_eq!(look_up("14.a").lines().count(), 6);
    assert!(
        look_up("37a").contains("Sha_an = 9; assuming jones, herbrand; conditionally Sha ≅ (Z/3)²")
    );
    assert!(look_up("11a1").contains("rank 0; Sha_an = 9; open at 3, 5"));
    assert!(look_up("389a").contains("rank at least 2;"));
}

#[test]
fn where_a_conditional_class_is_not_listed_none_is_taken_to_be_proved() {
    let sandbox = invented(2);
    let rows = sandbox.run(0, "bsd-prove census --format csv 14a1 37b1");
    rows.says(",14,0,not recorded,not recorded,,not recorded,1,").says(",37,0,proved,,1,[],1,");
    sandbox
        .run(0, "bsd-prove census 14a1")
        .says("not recorded rank 0; Sha_an = 1; it is proved or");
}

#[test]
fn a_block_that_was_not_run_has_labels_alone() {
    let table = "$REPOSITORY/fixtures/reference/allcurves-9998-10003.txt";
    let command = format!("bsd-prove census --table {table} --conductors 10000..10003");
    let rows = invented(1).run(0, &command).stdout;
    assert!(rows.contains("\n10002a1,10002."));
    for row in rows.lines().skip(1) {
        assert!(row.ends_with(",,not recorded,not recorded,,not recorded,,,,,,"), "{row}");
    }
}

#[test]
fn what_cannot_be_answered_is_an_error_with_its_cause() {
    for (script, cause) in [
        ("bsd-prove census 11z1", "unknown label 11z1"),
        ("bsd-prove census '[0,0,1,-7,6000]'", "it is not recorded"),
        ("bsd-prove census 15a1", "the table has 1 classes of conductor 15, and the census 0"),
        ("bsd-prove census", "conductor 9999 is not covered"),
        ("bsd-prove census 11a1 --results none", "none holds no census"),
        ("truncate -s -9 results/sha/*; bsd-prove census 11a1", "cannot read results/sha/bsd-"),
        ("rm results/exceptions/*; bsd-prove census 11a1", "cannot read results/exceptions/"),
        ("sed -i 's/1\t2$/0\t3/' results/counts.tsv; bsd-prove census 11a1", "do not fit counts"),
    ] {
        let sandbox = invented(1);
        let outcome = sandbox.run(2, script);
        assert_eq!(outcome.says(cause).stdout, "");
    }
}

#[test]
fn the_published_census_agrees_with_cremona_below_5000() {
    let command = "bsd-prove census --results $REPOSITORY/results --conductors 11..4999";
    let text = Sandbox::default().run(0, command).stdout;
    let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
    let rows: Vec<Row> = rows.map(Result::unwrap).collect();
    assert_eq!(rows.len(), CREMONA.len());
    for row in rows {
        let known = &CREMONA[&row["label"]];
        assert_eq!([&row["ainvs"], &row["rank"]], [&known["ainvs"], &known["rank"]]);
        assert_eq!(row["sha_an"], if row["rank"] == "2" { "" } else { &known["sha"] });
    }
}
