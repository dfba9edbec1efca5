//! An approximant from a file of samples.

use std::path::{Path, PathBuf};

use certsinc::rug::float::Round;
use certsinc::{Approximant, Samples, decimal};
use serde_json::json;

use crate::failure::{self, Failure, Outcome};
use crate::files::{Columns, Table};
use crate::options::{self, Method};
use crate::output::Format;
use crate::progress::Progress;
use crate::{report, subject};

/// `--samples` and `--sample-error`.
#[derive(clap::Args)]
pub struct SampleFile {
    /// A file with the columns t, value and perhaps radius, at the points that `nodes` gives
    #[arg(long, value_name = "FILE")]
    samples: Option<PathBuf>,
    /// The radius of every sample [default: what the digits of the values show]
    #[arg(long, value_name = "E", requires = "samples")]
    sample_error: Option<String>,
}

/// An approximant, and what the report says of its origin.
pub struct Sampled {
    pub approximant: Approximant,
    pub text: String,
    pub facts: serde_json::Value,
}

impl SampleFile {
    pub fn path(&self) -> Option<&Path> {
        self.samples.as_deref()
    }

    /// Reads the file at `path`. `function` may name an example, for its constants.
    pub fn build(
        &self,
        path: &Path,
        function: Option<&String>,
        method: &Method,
        columns: &Columns,
        format: Format,
    ) -> Outcome<Sampled> {
        let hypotheses = subject::sampled(function, &method.setup()?)?;
        let radius = options::optional_real("--sample-error", self.sample_error.as_ref())?;
        let tolerance = method.accuracy.goal.tolerance()?;
        let table = Table::open(path, &Samples::COLUMNS, &columns.for_values())?;
        let name = table.name.clone();
        let _progress = Progress::spinner("Reading the samples");
        let mut samples = table.read(Samples::from_rows)?;
        samples = samples.bound(method.accuracy.bound());
        if let Some(radius) = radius {
            samples = samples.radius(radius);
        }
        if let Some(n) = method.accuracy.n {
            samples = samples.n(n);
        }
        if let Some(grid) = method.grid.grid(&method.setup()?)? {
            samples = samples.grid(grid);
        }
        if let Some(tolerance) = tolerance {
            samples = samples.tolerance(tolerance);
        }
        if let Some(bits) = method.accuracy.goal.prec {
            samples = samples.precision(bits);
        }
        let built = samples.build(hypotheses);
        let (approximant, radii) = built.map_err(|error| Failure::from(error).within(&name))?;
        let [values, nodes] = [&radii.values, &radii.nodes].map(|x| decimal(x, 3, Round::Nearest));
        let assumed =
            report::line(
                "samples",
                format!("radius up to {values}, {}", radii.reason),
            ) + &report::line("", format!("and up to {nodes} more for the rounding of t"));
        if format == Format::Csv {
            failure::note(assumed.trim_end());
        }
        Ok(Sampled {
            approximant,
            text: report::line("function", format!("sampled in {name}")) + &assumed,
            facts: json!({
                "function": function.map(|text| text.trim()),
                "sample_radius": report::bound(&radii.values),
                "sample_radius_reason": radii.reason,
                "node_radius": report::bound(&radii.nodes),
            }),
        })
    }
}
