//! The parts of a sample's radius that the slack in Cauchy's estimate would hide.

use super::{Samples, Table, printing};
use crate::arith::{Ball, Enclosure, Mag};

#[test]
fn a_shift_adds_the_distance_to_the_node_and_half_a_printed_unit() {
    let entries = Samples::read(&b"t,value\n1.23456,0.123456789012\n"[..])
        .unwrap()
        .entries;
    let (t, node) = (
        printing::enclose(&entries[0].t),
        Ball::from_f64(1.234_563, 64),
    );
    let shift = Table::new(&entries, None).shift(&entries[0], &t, &node);
    assert!((shift.to_f64() / 8e-6 - 1.0).abs() < 1e-9);
}

#[test]
fn a_value_printed_from_binary64_is_no_finer_than_that() {
    let text = format!("t,value\n1,{:.30}\n", 0.7);
    let entries = Samples::read(text.as_bytes()).unwrap().entries;
    assert!(Table::new(&entries, None).value_radius(&entries[0]) >= Mag::pow2(-53));
    let value = &entries[0].value;
    assert!(printing::Printing::of([value].into_iter()).value_radius(value) >= Mag::pow2(-53));
}

#[test]
fn a_program_with_binary32_values_may_have_read_t_as_one() {
    let text = format!("t,value\n1.50000000000000000,{:.18}\n", f64::from(0.7_f32));
    let entries = Samples::read(text.as_bytes()).unwrap().entries;
    let t = printing::enclose(&entries[0].t);
    assert!(Table::new(&entries, None).shift(&entries[0], &t, &t) >= Mag::pow2(-24));
}
