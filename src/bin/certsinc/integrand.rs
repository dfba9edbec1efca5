//! The picture of an integrand with its pieces.

use certsinc::{Ball, Enclosure, Formula, Piece, PiecewiseIntegral, Rule};
use plotters::style::{BLACK, RGBColor};

use crate::svg::{Axis, BLUE, GREEN, Panel, RED, Style};

/// The points of the curve, which are shared out by width, and as many again by piece.
const POINTS: f64 = 1200.0;

const RULES: [(Rule, &str, RGBColor); 4] = [
    (Rule::Gauss, "gauss: analytic", BLUE),
    (Rule::End, "end: singular or infinite", RED),
    (Rule::Turned, "turned: oscillating", GREEN),
    (Rule::Bound, "bound: negligible", RGBColor(120, 120, 120)),
];

fn ends(piece: &Piece) -> (f64, f64) {
    let (a, b) = (piece.from().to_f64(), piece.to().to_f64());
    (a.min(b), a.max(b))
}

/// The stretch that is shown: all that is finite, and some more of an end that is not.
fn window(pieces: &[Piece]) -> (f64, f64) {
    let cuts = || pieces.iter().map(ends).flat_map(|(a, b)| [a, b]);
    let finite = || cuts().filter(|t| t.is_finite());
    let (lo, hi) = (
        finite().fold(f64::MAX, f64::min),
        finite().fold(f64::MIN, f64::max),
    );
    if lo > hi {
        return (-1.0, 1.0);
    }
    let more = |end: f64| match pieces
        .iter()
        .find(|piece| ends(piece).0 == end || ends(piece).1 == end)
    {
        None => 0.0,
        Some(piece) if piece.rule() == Rule::Turned => 6.0 * (hi - lo),
        Some(piece) if piece.rule() == Rule::Bound => 0.1 * (hi - lo),
        Some(_) => 0.5 * (hi - lo),
    };
    (lo - more(f64::NEG_INFINITY), hi + more(f64::INFINITY))
}

pub fn panel(formula: &Formula, title: &str, integral: &PiecewiseIntegral) -> Panel {
    let pieces = integral.pieces();
    let (lo, hi) = window(pieces);
    let curve = |piece: &Piece| -> Vec<(f64, f64)> {
        let (a, b) = (ends(piece).0.max(lo), ends(piece).1.min(hi));
        let count =
            (POINTS * ((b - a) / (hi - lo) + 1.0 / pieces.len() as f64)).clamp(2.0, 2.0 * POINTS);
        let point = |i: u32| {
            let t = a + (b - a) * (f64::from(i) + 0.5) / count.floor();
            let value = formula.eval(&Ball::from_f64(t, 128));
            value.is_finite().then(|| (t, value.midpoint().to_f64()))
        };
        (0..count as u32)
            .filter_map(point)
            .filter(|p| p.1.is_finite())
            .collect()
    };
    let curves: Vec<_> = pieces
        .iter()
        .map(|piece| (piece.rule(), curve(piece)))
        .collect();

    // An unbounded end must not flatten the rest.
    let extent = |wanted: fn(Rule) -> bool| {
        let values = curves
            .iter()
            .filter(|(rule, _)| wanted(*rule))
            .flat_map(|(_, points)| points);
        values.fold((0.0_f64, 0.0_f64), |(lo, hi), p| (lo.min(p.1), hi.max(p.1)))
    };
    let (all, middle) = (extent(|_| true), extent(|rule| rule != Rule::End));
    let room = if middle.1 > middle.0 {
        2.0 * (middle.1 - middle.0)
    } else {
        f64::INFINITY
    };
    let (bottom, top) = (all.0.max(middle.0 - room), all.1.min(middle.1 + room));
    let margin = (top - bottom) * 0.04;

    let name = formula.variable();
    let y = Axis::linear(format!("f({name})")).spanning(bottom - margin, top + margin);
    let mut panel = Panel::new(title, Axis::linear(name).spanning(lo, hi), y);
    let gap = (f64::NAN, f64::NAN);
    for (rule, label, colour) in RULES {
        let own = || {
            curves
                .iter()
                .filter(|(own, points)| *own == rule && !points.is_empty())
                .map(|c| &c.1)
        };
        if own().next().is_some() {
            let closed = |points: &Vec<(f64, f64)>| {
                let feet = [(points[points.len() - 1].0, 0.0), (points[0].0, 0.0), gap];
                points.iter().copied().chain(feet).collect::<Vec<_>>()
            };
            panel.add("", Style::Region, colour, own().flat_map(closed));
            panel.add(
                label,
                Style::Solid,
                colour,
                own().flat_map(|points| points.iter().copied().chain([gap])),
            );
        }
    }
    let cuts = pieces
        .iter()
        .map(ends)
        .flat_map(|(a, b)| [(a, 0.0), (b, 0.0)]);
    panel.add("ends of pieces", Style::Marks, BLACK, cuts);
    panel
}
