//! Lists and ranges after `--at`.

use std::cmp::Ordering;

use certsinc::Real;
use certsinc::rug::Integer;

use crate::failure::{self, Failure, Outcome};
use crate::options;

/// A command line gives at most this many points, in at most this much text.
const MOST_POINTS: usize = 250_000;
const MOST_BYTES: usize = 1 << 25;

/// The help for `--at`.
pub const HELP: &str = "The points: 1 2 3, or 1,2,3, or first:last:step";

/// One text for each point of `1 2`, `1,2` and `first:last:step`. There is at least one.
///
/// Only the numbers of a range are parsed, so a list may hold points of any kind.
pub fn expand(arguments: &[String]) -> Outcome<Vec<String>> {
    let mut points = Points::default();
    for argument in arguments {
        // A shell splits `1, 2, 3` after the commas.
        let list = argument.trim().trim_matches(',');
        if !list.is_empty() || argument.trim().is_empty() {
            points.add_list(list)?;
        }
    }
    if points.texts.is_empty() {
        return Err(wrong("there are no points; give some, as in 1,2,3"));
    }
    Ok(points.texts)
}

fn wrong(message: impl std::fmt::Display) -> Failure {
    Failure::bad_input(message).within("--at")
}

/// The pieces between the marks that stand outside brackets.
fn split(text: &str, mark: char) -> Vec<&str> {
    let mut depth = 0_i64;
    let separates = |c: char| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        c == mark && depth <= 0
    };
    text.split(separates).collect()
}

#[derive(Default)]
struct Points {
    texts: Vec<String>,
    bytes: usize,
}

impl Points {
    fn push(&mut self, text: String) -> Outcome {
        self.bytes += text.len();
        if self.texts.len() == MOST_POINTS || self.bytes > MOST_BYTES {
            return Err(too_many());
        }
        self.texts.push(text);
        Ok(())
    }

    fn add_list(&mut self, list: &str) -> Outcome {
        let items = split(list, ',');
        check_commas(list, &items)?;
        for item in items.iter().map(|item| item.trim()) {
            match split(item, ':')[..] {
                [""] => return Err(wrong(format!("a point is missing in `{list:.60}`"))),
                [point] => self.push(point.to_owned())?,
                [first, last, step] => self.add_range(item, [first, last, step])?,
                _ => {
                    return Err(wrong(format!(
                        "`{item:.60}` is not first:last:step, such as 0:2:0.25"
                    )));
                }
            }
        }
        Ok(())
    }

    /// Adds first + k·step for k = 0, 1, … while that has not passed `last`.
    fn add_range(&mut self, range: &str, texts: [&str; 3]) -> Outcome {
        let [first, last, step] = texts.map(|text| options::real("--at", text));
        let (first, last, step) = (first?, last?, step?);
        let fault = |cause: &str| wrong(format!("in `{range:.60}`, {cause}"));
        let forward = step.compare(&0.into()).filter(|sign| sign.is_ne());
        let forward = forward.ok_or_else(|| fault("the step must not be 0"))?;
        let point = |k: usize| &first + &(&step * &Real::from(k as i32));
        let is_past = |k: usize| {
            let side = point(k).compare(&last).map(|side| side == forward);
            side.ok_or_else(|| {
                fault("a point is too near the last to tell its side; move the last")
            })
        };
        if is_past(0)? {
            return Err(fault(
                "the step leads away from the last point; the order is first:last:step",
            ));
        }
        // MATLAB and Julia write first:step:last, which would give just one point here.
        if is_past(1)? && first.compare(&last) != Some(Ordering::Equal) {
            return Err(fault(
                "the step is longer than the range; the order is first:last:step",
            ));
        }
        if !is_past(MOST_POINTS)? {
            return Err(too_many());
        }
        let (mut within, mut past) = (0, MOST_POINTS);
        while past - within > 1 {
            let middle = within.midpoint(past);
            *(if is_past(middle)? {
                &mut past
            } else {
                &mut within
            }) = middle;
        }
        (0..past).try_for_each(|k| self.push(point(k).to_string()))
    }
}

fn too_many() -> Failure {
    wrong(format!(
        "the limit is {MOST_POINTS} points, or {} MB of digits; take a longer step, or put the \
         points in a file",
        MOST_BYTES >> 20
    ))
}

/// A comma always separates points. Where it may have been meant otherwise, this says so, and
/// where it surely was, as in `1,05` or `10,000`, it refuses.
fn check_commas(list: &str, items: &[&str]) -> Outcome {
    let is_whole = |text: &str| text.parse::<Integer>().is_ok();
    let in_number = |pair: &&[&str]| {
        let before = pair[0].rsplit(':').next().unwrap_or_default();
        before.ends_with(|c: char| c.is_ascii_digit())
            && is_whole(before)
            && pair[1].starts_with(|c: char| c.is_ascii_digit())
    };
    for pair in items.windows(2).filter(in_number) {
        let after = pair[1].as_bytes();
        let padded = matches!(after, [b'0', b'0'..=b'9', ..]);
        let in_range = pair[0].contains(':') && split(pair[0], ':').len() != 3;
        if padded || in_range {
            return Err(wrong(format!(
                "a comma separates points, so `{list:.60}` cannot be read; use a decimal point, \
                 and no thousands separators"
            )));
        }
        if items.len() == 2 && !pair[1].contains(['.', '/']) {
            let (left, right) = (pair[0], pair[1]);
            failure::note(format_args!(
                "note: --at {list:.60} is read as {left:.30} and {right:.30}; for a decimal, write \
                 {left:.30}.{right:.30}"
            ));
        }
    }
    Ok(())
}
