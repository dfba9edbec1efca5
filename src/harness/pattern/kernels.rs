//! Functions that a code may have in the place of sinc.

use std::f64::consts::PI;

use super::guess::Guess;
use super::model::Kernel;
use super::rows::Rows;
use crate::harness::report::Diagnosis::{self, *};

pub(super) fn with_kernel<'a>(
    rows: &'a Rows,
    diagnosis: Diagnosis,
    text: impl Into<String>,
    kernel: Kernel,
) -> Guess<'a> {
    let mut guess = Guess::framed(rows, diagnosis, text);
    guess.frame.kernel = kernel;
    guess
}

pub(super) fn others<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let others: [(&str, fn(f64, f64) -> f64); 5] = [
        ("|sinc|", |_, sinc| sinc.abs()),
        ("the square of sinc", |_, sinc| sinc * sinc),
        (
            "sin(πy)/(π|y|)",
            |y, sinc| if y < 0.0 { -sinc } else { sinc },
        ),
        ("cos(πy)/(πy)", |y, _| {
            if y == 0.0 {
                1.0
            } else {
                (PI * y).cos() / (PI * y)
            }
        }),
        ("straight lines between the nodes", |y, _| {
            (1.0 - y.abs()).max(0.0)
        }),
    ];
    let other = |(name, kernel)| {
        with_kernel(
            rows,
            WrongSinc,
            format!("{name} in place of sinc"),
            Kernel::Other(kernel),
        )
    };
    let h = rows.step();
    let stretches = [
        ("sinc(x-kh), which lacks the division by h", h, h),
        (
            "sin(y)/y at y = x-kh, which lacks the factor π/h",
            h / PI,
            h / PI,
        ),
        ("sinc((x-kh)·h) in place of sinc((x-kh)/h)", h * h, h * h),
        (
            "sin(π(x-kh))/(π(x-kh)/h), whose sine lacks the division by h",
            h,
            1.0,
        ),
        ("sinc(2y) in place of sinc(y)", 2.0, 2.0),
        ("sinc(y/2) in place of sinc(y)", 0.5, 0.5),
        (
            "sinc(y/π²) in place of sinc(y)",
            1.0 / (PI * PI),
            1.0 / (PI * PI),
        ),
        ("the sine in degrees", PI / 180.0, 1.0),
    ];
    let stretched = |(text, a, b)| with_kernel(rows, WrongSinc, text, Kernel::Stretched(a, b));
    others
        .into_iter()
        .map(other)
        .chain(stretches.into_iter().map(stretched))
        .collect()
}

/// Sums of only the terms near the point.
pub(super) fn windows<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let shapes = [
        (0.5, 0.0, 0.0),
        (0.5, 0.0, 1.0),
        (0.0, 1.0, 0.0),
        (0.0, 0.0, 0.0),
        (0.0, 0.0, 1.0),
    ];
    let window = |half: usize, (offset, fewer_before, fewer_after): (f64, f64, f64)| {
        let (before, after) = (half as f64 - fewer_before, half as f64 - fewer_after);
        let text = format!(
            "only the {} terms nearest the point; those further away are missing, and sinc falls too slowly for that",
            before + after + 1.0
        );
        with_kernel(
            rows,
            MissingTerms,
            text,
            Kernel::Window {
                offset,
                before,
                after,
            },
        )
    };
    let halves = 1..rows.samples.len().min(130);
    halves
        .flat_map(|half| shapes.map(|shape| window(half, shape)))
        .collect()
}

/// Forms of sinc that are nearly right.
pub(super) fn inexact<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let mut guesses = Vec::new();
    let kernels: [(&str, fn(f64, f64) -> f64); 3] = [
        ("the sine in binary32", |y, _| {
            if y == 0.0 {
                1.0
            } else {
                f64::from(((PI * y) as f32).sin()) / (PI * y)
            }
        }),
        ("sinc rounded to binary32", |_, sinc| f64::from(sinc as f32)),
        ("the argument of sinc rounded to binary32", |y, _| {
            Some(PI * f64::from(y as f32))
                .filter(|z| *z != 0.0)
                .map_or(1.0, |z| z.sin() / z)
        }),
    ];
    guesses.extend(
        kernels
            .map(|(text, kernel)| with_kernel(rows, SinglePrecision, text, Kernel::Other(kernel))),
    );
    for small in (1..=12).flat_map(|digits| [1.0, 1.0 / PI].map(|x| x * 0.1_f64.powi(digits))) {
        let guarded =
            format!("sinc taken for 1 within {small:.1e} steps of a node, which is too far");
        let padded =
            format!("sin(πy)/(π(y + {small:.1e})), where a small number guards the division");
        guesses.push(with_kernel(
            rows,
            SincAtZero,
            guarded,
            Kernel::Guarded(small),
        ));
        guesses.push(with_kernel(rows, SincAtZero, padded, Kernel::Padded(small)));
    }
    guesses
}
