//! `certsinc._native`: the library's calls, from text to text. `python/certsinc` holds the interface.

mod curve;
mod primitive;
mod request;
mod work;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use certsinc::rug::{Float, float::Round};
use certsinc::{ComplexPoint, Formula, Piece, Prover, Real, Transformed};
use pyo3::prelude::*;

use request::{Request, Text, text};

/// An integral's enclosure, and the ends, rule, samples and enclosure of each piece.
type Integral = (Text, Vec<(String, String, String, usize, Text)>);

#[pyfunction]
fn integrate(py: Python, request: Request) -> PyResult<Integral> {
    let piece = |piece: &Piece| {
        let (from, to) = (piece.from().to_string(), piece.to().to_string());
        let (rule, value) = (piece.rule().to_string(), text(piece.enclosure()));
        (from, to, rule, piece.samples(), value)
    };
    work::run(py, || {
        let problem = request.read()?;
        let integral = problem.integrator().integral()?;
        let pieces = integral.pieces().iter().map(piece).collect();
        Ok((text(integral.enclosure()), pieces))
    })
}

/// The real and imaginary parts of the Laplace transform, or of its inverse, at each point.
#[pyfunction]
fn transform(
    py: Python,
    request: Request,
    points: Vec<String>,
    inverse: bool,
) -> PyResult<Vec<(Text, Option<Text>)>> {
    let parts = |value: &Transformed| (text(value.enclosure()), value.imaginary().map(text));
    work::run(py, || {
        let problem = request.read()?;
        let values = if inverse {
            let times = problem.reals(&points)?;
            problem.integrator().inverse_laplace(times)?
        } else {
            let point = |s: &String| ComplexPoint::parse(s, &problem.parameters);
            let points = points.iter().map(point).collect::<Result<Vec<_>, _>>()?;
            problem.integrator().laplace(points)?
        };
        Ok(values.iter().map(parts).collect())
    })
}

/// Proves the hypotheses, with those of K, α, β and d that are given.
#[pyfunction]
fn prove(
    py: Python,
    request: Request,
    constants: [Option<String>; 4],
    integral: bool,
) -> PyResult<curve::Proof> {
    work::run(py, || {
        let problem = request.read()?;
        let mut given = [const { None }; 4];
        for (place, text) in given.iter_mut().zip(&constants) {
            *place = problem.real(text)?;
        }
        let prover = Prover::new(&problem.formula).setup(problem.setup()?.constants(given));
        let prover = match integral {
            true => prover.for_integral(),
            false => prover,
        };
        Ok(curve::proof(&prover.prove()?))
    })
}

/// Encloses a constant formula, with `bits` bits.
#[pyfunction]
fn constant(py: Python, formula: &str, bits: u32) -> PyResult<Text> {
    work::run(py, || Ok(text(&formula.parse::<Real>()?.to_ball(bits))))
}

/// The sign of a constant formula, if it can be told.
#[pyfunction]
fn sign(py: Python, formula: &str) -> PyResult<Option<i8>> {
    work::run(py, || {
        let order = formula.parse::<Real>()?.compare(&0.into());
        Ok(order.map(|order| order as i8))
    })
}

/// The formula of one of the paper's examples.
#[pyfunction]
fn example(name: &str) -> Option<String> {
    let example = name.parse::<certsinc::Example>().ok();
    example.map(|example| Formula::to_string(example.to_formula()))
}

/// A hexadecimal m and an e such that m·2^e is the decimal, rounded up or down. It is `None` unless
/// that is finite.
#[pyfunction]
fn binary(decimal: &str, up: bool) -> Option<(String, i32)> {
    let bits = u32::try_from(4 * decimal.len() + 64).ok()?;
    let round = if up { Round::Up } else { Round::Down };
    let x = Float::with_val_round(bits, Float::parse(decimal).ok()?, round).0;
    let (mantissa, exponent) = x.to_integer_exp()?;
    Some((mantissa.to_string_radix(16), exponent))
}

/// Runs the `certsinc` command, and gives its exit code.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    drop(std::panic::take_hook());
    let code = py.detach(|| certsinc_command::run(arguments.into_iter()));
    let _ = std::io::stdout().flush();
    (0..=u8::MAX)
        .find(|number| ExitCode::from(*number) == code)
        .unwrap_or(u8::MAX)
}

// `work` counts on the GIL, which PyO3 by default lets a free-threaded Python leave off.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    // A panic becomes an exception, and prints nothing. The hook is this module's alone.
    std::panic::set_hook(Box::new(|_| {}));
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("HAS_SPECIAL", cfg!(feature = "special"))?;
    module.add("NEEDS_AVX", cfg!(target_feature = "avx"))?;
    module.add_class::<curve::Curve>()?;
    module.add_class::<primitive::Primitive>()?;
    module.add_function(wrap_pyfunction!(integrate, module)?)?;
    module.add_function(wrap_pyfunction!(transform, module)?)?;
    module.add_function(wrap_pyfunction!(prove, module)?)?;
    module.add_function(wrap_pyfunction!(constant, module)?)?;
    module.add_function(wrap_pyfunction!(sign, module)?)?;
    module.add_function(wrap_pyfunction!(example, module)?)?;
    module.add_function(wrap_pyfunction!(binary, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(work::rest, module)?)
}
