//! Antiderivatives, at exact points and on arrays.

use certsinc::Antiderivative;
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

    fn total(&self) -> Option<Text> {
        self.function.total().map(text)
    }

    fn outline(&self, py: Python) -> PyResult<(String, f64, f64)> {
        work::run(py, || Ok(self.problem.outline()))
    }

    fn values(&self, py: Python, points: Vec<String>) -> PyResult<Vec<Text>> {
        work::run(py, || {
            let values = self.function.eval_many(&self.problem.reals(&points)?)?;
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
