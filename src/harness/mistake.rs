//! The known mistakes that have no free parameter.

use super::case::Case;
use super::recipe::{Kernel, Recipe, other_charts, to_single};
use super::report::{Diagnosis, Explanation};
use crate::theory::{Chart, Grid, Hypotheses, Map};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mistake {
    /// These are added to M and to N.
    Limits(i64, i64),
    SwappedLimits,
    /// Another map, with the grid that its own published constants give.
    OtherMethod(Map),
    OtherMap(Map),
    OtherMapForNodes(Map),
    OtherMapForPoints(Map),
    Kernel(i32, i32),
    SingleSamples,
    SinglePoints,
    SingleStep,
    /// This is added to n.
    OtherN(i64),
}

impl Mistake {
    const PLAIN: [Self; 18] = [
        Self::Limits(-1, 0),
        Self::Limits(0, -1),
        Self::Limits(1, 0),
        Self::Limits(0, 1),
        Self::SwappedLimits,
        Self::Limits(-1, -1),
        Self::Limits(1, 1),
        Self::Limits(-1, 1),
        Self::Limits(1, -1),
        Self::Kernel(0, 0),
        Self::Kernel(2, 2),
        Self::Kernel(1, 0),
        Self::Kernel(0, 1),
        Self::SingleSamples,
        Self::SinglePoints,
        Self::SingleStep,
        Self::OtherN(-1),
        Self::OtherN(1),
    ];

    /// Within a kind, the simplest comes first.
    pub(super) fn all(case: &Case) -> Vec<Self> {
        let ways = [
            Self::OtherMap,
            Self::OtherMethod,
            Self::OtherMapForNodes,
            Self::OtherMapForPoints,
        ];
        let charts = other_charts(case.grid.chart());
        let maps = charts
            .iter()
            .flat_map(|chart| ways.map(|way| way(chart.map())));
        Self::PLAIN.into_iter().chain(maps).collect()
    }

    /// The sum that this mistake gives, unless it cannot be made here or changes nothing.
    pub(super) fn recipe(self, case: &Case) -> Option<Recipe> {
        let mut recipe = case.recipe.clone();
        let chart = |map: Map| Chart::new(map, case.grid.domain()).ok();
        let n = case.grid.n();
        let theorem = |hypotheses: &Hypotheses, n: u64| {
            let grid = Grid::theorem(hypotheses, n).ok()?;
            Some(Recipe::of(&grid, case.precision))
        };
        match self {
            // Such a pair is the swap.
            Self::Limits(left, right) if left == -right && recipe.left + left == recipe.right => {
                return None;
            }
            Self::Limits(left, right) => {
                (recipe.left, recipe.right) = (recipe.left + left, recipe.right + right);
            }
            Self::SwappedLimits => (recipe.left, recipe.right) = (recipe.right, recipe.left),
            Self::OtherMethod(map) => {
                recipe = theorem(&case.settings.function.known_hypotheses(map)?, n?)?
            }
            Self::OtherMap(map) => {
                (recipe.nodes.chart, recipe.points.chart) = (chart(map)?, chart(map)?)
            }
            Self::OtherMapForNodes(map) => recipe.nodes.chart = chart(map)?,
            Self::OtherMapForPoints(map) => recipe.points.chart = chart(map)?,
            Self::Kernel(above, below) => recipe.kernel = Kernel { above, below },
            Self::SingleSamples | Self::SinglePoints | Self::SingleStep
                if case.settings.bits <= 24 =>
            {
                return None;
            }
            Self::SingleSamples => recipe.single_samples = true,
            Self::SinglePoints => recipe.single_points = true,
            Self::SingleStep => {
                recipe.nodes.step = to_single(&recipe.nodes.step.into()).midpoint().clone();
                recipe.points.step = recipe.nodes.step.clone();
            }
            Self::OtherN(more) => {
                recipe = theorem(case.hypotheses.as_ref()?, n?.checked_add_signed(more)?)?
            }
        }
        Some(recipe).filter(|recipe| *recipe != case.recipe)
    }

    pub(super) fn diagnosis(self) -> Diagnosis {
        match self {
            Self::Limits(..) => Diagnosis::LimitOffByOne,
            Self::SwappedLimits => Diagnosis::SwappedLimits,
            Self::OtherMethod(_)
            | Self::OtherMap(_)
            | Self::OtherMapForNodes(_)
            | Self::OtherMapForPoints(_) => Diagnosis::WrongMap,
            Self::Kernel(..) => Diagnosis::UnnormalisedSinc,
            Self::SingleSamples | Self::SinglePoints | Self::SingleStep => {
                Diagnosis::SinglePrecision
            }
            Self::OtherN(_) => Diagnosis::WrongN,
        }
    }

    /// Completes "the sum with …", for a code that should have used `map`.
    pub(super) fn describe(self, map: Map) -> String {
        let offset = |name: &str, more: i64| match more {
            0 => name.to_owned(),
            1.. => format!("{name}+1"),
            _ => format!("{name}-1"),
        };
        let pi = |power: i32| ["", "π", "π²"][power as usize];
        match self {
            Self::Limits(left, right) => {
                let (first, last) = (offset("-M", -left), offset("N", right));
                format!("k from {first} to {last}, in place of -M to N")
            }
            Self::SwappedLimits => "k from -N to M, in place of -M to N".to_owned(),
            Self::OtherMethod(other) => {
                format!("the map {other} and its constants, in place of {map}")
            }
            Self::OtherMap(other) => format!("the map {other} in place of {map}"),
            Self::OtherMapForNodes(other) => {
                format!("the nodes of {other}, and the inverse of {map}")
            }
            Self::OtherMapForPoints(other) => {
                format!("the nodes of {map}, and the inverse of {other}")
            }
            Self::Kernel(above, below) => format!(
                "sin({}y)/({}y) in place of sin(πy)/(πy)",
                pi(above),
                pi(below)
            )
            .replace("/(y)", "/y"),
            Self::SingleSamples => "the samples rounded to binary32".to_owned(),
            Self::SinglePoints => "t rounded to binary32".to_owned(),
            Self::SingleStep => "h rounded to binary32".to_owned(),
            Self::OtherN(more) => format!("{} in place of n", offset("n", more)),
        }
    }

    /// What to say of `subject`, given all the mistakes that reproduce it.
    pub(super) fn explain(matches: &[Self], subject: &str, map: Map) -> Option<Explanation> {
        let first = matches.first()?;
        let said = format!("{subject} those of the sum with {}", first.describe(map));
        let rival = matches.iter().find(|m| m.diagnosis() != first.diagnosis());
        Some(match rival {
            None => Explanation::new(first.diagnosis(), format!("{said}.")),
            Some(rival) => Explanation::new(
                Diagnosis::Unknown,
                format!(
                    "{said}, but also with {}. More rows or digits would tell them apart.",
                    rival.describe(map)
                ),
            ),
        })
    }
}
