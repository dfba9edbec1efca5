//! What a caller may settle in place of the reader's inference.

/// Settings for [`Reader::with_options`](super::Reader::with_options).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) chosen: Vec<String>,
    formulas: Option<fn(&str) -> bool>,
}

impl Options {
    /// Reads these columns, each given by its name in the header or by its number from 1, in the
    /// order of the wanted ones. An optional column that is left out is not read.
    pub fn columns<S: AsRef<str>>(mut self, chosen: impl IntoIterator<Item = S>) -> Self {
        let trimmed = |name: S| name.as_ref().trim().to_owned();
        self.chosen = chosen.into_iter().map(trimmed).collect();
        self
    }

    /// Hands on a cell that is no number but passes this test as a
    /// [`Cell::Formula`](super::Cell::Formula).
    pub fn formulas(mut self, test: fn(&str) -> bool) -> Self {
        self.formulas = Some(test);
        self
    }

    /// Whether the text, which is not a number, is a formula.
    pub(super) fn is_formula(&self, text: &str) -> bool {
        let only = |marks: &[char]| {
            text.contains(marks) && {
                text.chars()
                    .all(|c| c.is_ascii_digit() || c == '.' || marks.contains(&c))
            }
        };
        // Arithmetic would misread a date, a span such as 1-5, and an accountant's (0.5).
        let date = only(&['/']) && text.matches('/').count() > 1;
        let other = date || only(&['-']) || only(&['(', ')']);
        !other && self.formulas.is_some_and(|test| test(text))
    }
}
