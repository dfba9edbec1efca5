//! Covering a rectangle with boxes, each continued from one beside it.

use super::patch::Scalar;
use super::program::Program;
use super::sheets::Sheets;
use crate::arith::{Ball, Complex, Enclosure, Interval, Mag};
use crate::formula::Failure;
use crate::tail::Budget;

/// The points u with Re u in `x` and Im u in `y`, ends included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rect {
    pub(crate) x: [f64; 2],
    pub(crate) y: [f64; 2],
}

impl Rect {
    /// From `from` to `to` on the real axis.
    pub(crate) fn flat(from: f64, to: f64) -> Self {
        Self {
            x: [from, to],
            y: [0.0; 2],
        }
    }

    /// The nearest point to `point`.
    fn nearest(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (x.clamp(self.x[0], self.x[1]), y.clamp(self.y[0], self.y[1]))
    }

    /// The two halves across the longer side.
    fn halves(self) -> [Self; 2] {
        let cut = |[a, b]: [f64; 2]| [[a, a.midpoint(b)], [a.midpoint(b), b]];
        if self.x[1] - self.x[0] >= self.y[1] - self.y[0] {
            cut(self.x).map(|x| Self { x, ..self })
        } else {
            cut(self.y).map(|y| Self { y, ..self })
        }
    }
}

/// A rectangle on which the formula is analytic.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub(crate) rect: Rect,
    /// At least the formula's modulus there.
    pub(crate) size: Mag,
    pub(crate) sheets: Sheets,
}

/// A formula of u, where t = centre + radius·u.
pub(crate) struct Frame<'a> {
    program: &'a Program,
    line: Line,
    budget: &'a Budget,
}

/// The centre and the radius, in either back end.
enum Line {
    Short([Complex<Interval>; 2]),
    Long([Complex<Ball>; 2]),
}

impl<'a> Frame<'a> {
    /// Boxes are in binary64 if `bits` is 53, and otherwise in balls with that many bits.
    pub(crate) fn new(
        program: &'a Program,
        line: &[Complex<Ball>; 2],
        bits: u32,
        budget: &'a Budget,
    ) -> Self {
        fn convert<E: Enclosure>(z: &Complex<Ball>, part: impl Fn(&Ball) -> E) -> Complex<E> {
            Complex::new(part(&z.re), part(&z.im))
        }
        let line = match bits {
            53 => Line::Short(line.each_ref().map(|z| convert(z, Interval::from_ball))),
            _ => Line::Long(
                line.each_ref()
                    .map(|z| convert(z, |x| x.with_precision(bits))),
            ),
        };
        Self {
            program,
            line,
            budget,
        }
    }

    /// Continues the formula to `rect`, from a box with these sheets that shares a point with it.
    pub(crate) fn leaf(&self, rect: Rect, sheets: &Sheets) -> Result<Leaf, Failure> {
        let (size, sheets) = match &self.line {
            Line::Short(line) => self.on(line, 1, rect, sheets),
            Line::Long(line) => self.on(line, 16 + line[0].re.precision() / 16, rect, sheets),
        }?;
        Ok(Leaf { rect, size, sheets })
    }

    fn on<E: Scalar>(
        &self,
        [centre, radius]: &[Complex<E>; 2],
        price: u32,
        rect: Rect,
        sheets: &Sheets,
    ) -> Result<(Mag, Sheets), Failure> {
        self.budget
            .spend((self.program.cost() + 4) * price as usize);
        let side = |[lo, hi]: [f64; 2]| E::from_interval(Interval::between(lo, hi));
        let t = Complex::new(side(rect.x), side(rect.y)) * radius + centre;
        let (values, sheets) = self.program.on_box(&t, sheets)?;
        Ok((values.size(), sheets))
    }

    /// Proves that the formula continues to all of `rect`, from a box with these sheets that holds
    /// the point `anchor` of it. A box that fails is halved, at most `splits` times in all.
    pub(crate) fn cover(
        &self,
        rect: Rect,
        anchor: (f64, f64),
        sheets: &Sheets,
        mut splits: usize,
    ) -> Option<Vec<Leaf>> {
        let mut leaves = Vec::new();
        self.extend(rect, anchor, sheets, &mut splits, &mut leaves)?;
        Some(leaves)
    }

    fn extend(
        &self,
        rect: Rect,
        anchor: (f64, f64),
        sheets: &Sheets,
        splits: &mut usize,
        leaves: &mut Vec<Leaf>,
    ) -> Option<()> {
        if let Some(leaf) = self
            .leaf(rect, sheets)
            .ok()
            .filter(|leaf| leaf.size.is_finite())
        {
            leaves.push(leaf);
            return Some(());
        }
        *splits = splits.checked_sub(1)?;
        let [mut near, mut far] = rect.halves();
        if near.nearest(anchor) != anchor {
            (near, far) = (far, near);
        }
        self.extend(near, anchor, sheets, splits, leaves)?;
        let shared = far.nearest(anchor);
        let beside = leaves
            .iter()
            .rfind(|leaf| leaf.rect.nearest(shared) == shared)?;
        self.extend(far, shared, &beside.sheets.clone(), splits, leaves)
    }
}
