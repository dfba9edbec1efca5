//! Antiderivatives, at exact points and on arrays.

use certsinc::{Antiderivative, Ball, Enclosure, Endpoint, Error, Result};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::curve::fill;
use crate::request::{Problem, Request, Text, text};
use crate::work;

/// An antiderivative, with the parameters that its points may use.
#[pyclass(frozen)]
pub struct Primitive {
    problem: Problem,
    function: Antiderivative,
}

impl Primitive {
    /// Without a total from the polynomials, the integral gives it or says why there is none.
    fn whole(&self) -> Result<Ball> {
        match self.function.total() {
            Some(total) => Ok(total.clone()),
            None => Ok(self.problem.integrator().integral()?.enclosure().clone()),
        }
    }

    fn at_infinity(&self, point: &Endpoint) -> Result<Ball> {
        let (from, to) = (self.function.from(), self.function.to());
        match point {
            _ if point == from => Ok(Ball::from_f64(0.0, 53)),
            _ if point == to => self.whole(),
            _ => Err(Error::Point(format!(
                "{point} lies outside the interval; give points from {from} to {to}"
            ))),
        }
    }
}

#[pymethods]
impl Primitive {
    #[new]
    fn new(py: Python, request: Request) -> PyResult<Self> {
        work::run(py, || {
            let problem = request.read()?;
            let function = problem.integrator().antiderivative()?;
            Ok(Self { problem, function })
        })
    }

    fn samples(&self) -> usize {
        self.function.samples()
    }

    fn total(&self, py: Python) -> PyResult<Text> {
        work::run(py, || Ok(text(&self.whole()?)))
    }

    fn outline(&self, py: Python) -> PyResult<(String, f64, f64)> {
        work::run(py, || Ok(self.problem.outline()))
    }

    /// A point may be an infinite end of the interval.
    fn values(&self, py: Python, points: Vec<String>) -> PyResult<Vec<Text>> {
        work::run(py, || {
            let read = |point: &String| self.problem.parameters.endpoint(point);
            let points = points.iter().map(read).collect::<Result<Vec<_>>>()?;
            let finite: Vec<_> = points.iter().filter_map(Endpoint::finite).collect();
            let mut values = self.function.eval_many(&finite)?;
            for (place, point) in points.iter().enumerate() {
                if point.finite().is_none() {
                    values.insert(place, self.at_infinity(point)?);
                }
            }
            Ok(values.par_iter().map(text).collect())
        })
    }

    fn quantiles(&self, py: Python, shares: Vec<String>) -> PyResult<Vec<Text>> {
        work::run(py, || {
            let points = self.function.quantiles(self.problem.reals(&shares)?)?;
            Ok(points.par_iter().map(text).collect())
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
        let (points, ends) = (points.as_slice()?, [lo.as_slice_mut()?, hi.as_slice_mut()?]);
        work::run(py, || {
            fill(points, ends, |t, y| self.function.eval_slice(t, y))
        })
    }
}
