//! Approximants, at exact points and on arrays.

use std::sync::OnceLock;

use certsinc::{
    Approximant, Builder, Hypotheses, Interrupt, Interval, Point, Result, Table, Value,
};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::request::{Problem, Request, Text, text};
use crate::work;

/// Up to this many samples, and at the accuracy of binary64, a table is quickly made.
const FEW_SAMPLES: usize = 2000;
/// Any other table serves only arrays with this many points.
const MANY: usize = 1 << 12;
/// The points that one thread takes at a time, and those whose values it holds at once.
const SHARE: usize = 1 << 14;
const BLOCK: usize = 1 << 9;

/// The status, the map, then K, α, β, d, the scale and the origin, and the statement.
pub type Proof = (String, String, [String; 6], String);

pub fn proof(hypotheses: &Hypotheses) -> Proof {
    let [k, alpha, beta, d] = &hypotheses.to_decimals(20);
    let numbers = [k, alpha, beta, d, hypotheses.scale(), hypotheses.origin()];
    (
        hypotheses.status().to_string(),
        hypotheses.map().name().to_owned(),
        numbers.map(ToString::to_string),
        hypotheses.statement(),
    )
}

/// Fills `lo` and `hi` on all cores, from a function that encloses a block of points.
pub fn fill(
    points: &[f64],
    [lo, hi]: [&mut [f64]; 2],
    enclose: impl Fn(&[f64], &mut [Interval]) -> Result<()> + Sync,
) -> Result<()> {
    let share = |(points, lo, hi): (&[f64], &mut [f64], &mut [f64])| {
        let mut values = [Interval::from(0.0); BLOCK];
        let ends = lo.chunks_mut(BLOCK).zip(hi.chunks_mut(BLOCK));
        for (points, (lo, hi)) in points.chunks(BLOCK).zip(ends) {
            Interrupt::checkpoint();
            enclose(points, &mut values[..points.len()])?;
            for ((lo, hi), value) in lo.iter_mut().zip(hi).zip(&values) {
                (*lo, *hi) = (value.lo(), value.hi());
            }
        }
        Ok(())
    };
    let (lo, hi) = (lo.par_chunks_mut(SHARE), hi.par_chunks_mut(SHARE));
    let shares = (points.par_chunks(SHARE), lo, hi).into_par_iter();
    (shares.map(share).find_first(Result::is_err)).unwrap_or(Ok(()))
}

/// An approximant, with a table of its whole interval once that pays.
#[pyclass(frozen)]
pub struct Curve {
    problem: Problem,
    approximant: Approximant,
    /// It holds `None` if no table can be made.
    table: OnceLock<Option<Table>>,
}

fn builder(problem: &Problem) -> Result<Builder<'_>> {
    let builder = Approximant::builder(&problem.formula).setup(problem.setup()?);
    Ok(problem.tol.iter().fold(builder, Builder::tolerance))
}

impl Curve {
    /// A relative tolerance needs an approximant that suits the points.
    fn at<P: Point>(&self, points: &[P]) -> Result<Vec<Value>> {
        match &self.problem.rtol {
            Some(rtol) => Ok(builder(&self.problem)?.build_relative(rtol, points)?.1),
            None => self.approximant.eval_many(points),
        }
    }

    /// The table, if it serves this many points. The answer does not depend on earlier calls.
    fn table(&self, points: usize) -> Option<&Table> {
        let is_short = (self.problem.tol.iter()).all(|tol| tol.to_f64() >= f64::EPSILON);
        let is_cheap = is_short && self.samples() <= FEW_SAMPLES;
        if self.problem.rtol.is_some() || (!is_cheap && points < MANY) {
            return None;
        }
        // No lock is held while it is made, since a thread that waits in rayon takes other work.
        if self.table.get().is_none() {
            let domain = self.approximant.hypotheses().domain();
            let [from, to] = [domain.from(), domain.to()].map(|end| end.to_f64());
            let _ = self.table.set(self.approximant.table(from..=to).ok());
        }
        self.table.get()?.as_ref()
    }
}

#[pymethods]
impl Curve {
    #[new]
    fn new(py: Python, request: Request) -> PyResult<Self> {
        work::run(py, || {
            let problem = request.read()?;
            let curve = Self {
                approximant: builder(&problem)?.room_for_table().build()?,
                table: OnceLock::new(),
                problem,
            };
            // The first array then costs no more than a later one.
            curve.table(0);
            Ok(curve)
        })
    }

    fn proof(&self, py: Python) -> PyResult<Proof> {
        work::run(py, || Ok(proof(self.approximant.hypotheses())))
    }

    fn samples(&self) -> usize {
        self.approximant.grid().samples()
    }

    /// The variable, and roughly the ends of the interval.
    fn outline(&self, py: Python) -> PyResult<(String, f64, f64)> {
        work::run(py, || Ok(self.problem.outline()))
    }

    fn values(&self, py: Python, points: Vec<String>) -> PyResult<Vec<Text>> {
        work::run(py, || {
            let values = self.at(&self.problem.reals(&points)?)?;
            Ok(values.par_iter().map(|y| text(y.enclosure())).collect())
        })
    }

    /// Writes the ends of the value at each point into `lo` and `hi`, which are as long.
    fn bounds(
        &self,
        py: Python,
        points: PyReadonlyArray1<f64>,
        mut lo: PyReadwriteArray1<f64>,
        mut hi: PyReadwriteArray1<f64>,
    ) -> PyResult<()> {
        let (points, lo, hi) = (points.as_slice()?, lo.as_slice_mut()?, hi.as_slice_mut()?);
        work::run(py, || {
            if let Some(table) = self.table(points.len()) {
                return fill(points, [lo, hi], |t, y| table.eval_slice(t, y));
            }
            // In parts, since each value takes far more memory than its two ends.
            let ends = lo.chunks_mut(4 * SHARE).zip(hi.chunks_mut(4 * SHARE));
            for (points, (lo, hi)) in points.chunks(4 * SHARE).zip(ends) {
                for ((lo, hi), value) in lo.iter_mut().zip(hi).zip(self.at(points)?) {
                    (*lo, *hi) = value.bounds();
                }
            }
            Ok(())
        })
    }
}
