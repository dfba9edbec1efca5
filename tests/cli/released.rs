//! Calls of the first release, against the JSON that it printed for them.

use serde_json::Value;

use crate::support::{real, run};

/// The fields that name the method, or that the call fixes.
const SAME: [&str; 7] = ["map", "status", "function", "n", "t", "s", "k"];

/// Asserts that `new` has every field of `old`, of the same type and with the same meaning.
fn assert_kept(old: &Value, new: &Value, place: &str) {
    match old {
        Value::Object(fields) => {
            for (name, value) in fields {
                let place = format!("{place}: {name}");
                let own = new.get(name).unwrap_or_else(|| panic!("{place} is gone"));
                if SAME.contains(&name.as_str()) {
                    assert_eq!(value, own, "{place}");
                }
                assert_kept(value, own, &place);
            }
            if fields.contains_key("lo") {
                let meet = |a: &Value, b: &Value| real(&a["lo"]) <= real(&b["hi"]);
                assert!(meet(old, new) && meet(new, old), "{place}: {old} {new}");
            }
        }
        Value::Array(items) => {
            assert_eq!(Some(items.len()), new.as_array().map(Vec::len), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_kept(item, &new[index], place);
            }
        }
        Value::Null => {}
        _ => assert_eq!(
            std::mem::discriminant(old),
            std::mem::discriminant(new),
            "{place}"
        ),
    }
}

#[test]
fn each_call_keeps_its_method_and_its_fields() {
    for line in include_str!("../data/released.jsonl").lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let call = row["call"].as_str().unwrap();
        let result = run(&format!("{call} --format json")).json();
        assert_kept(&row["result"], &result, call);
    }
}
