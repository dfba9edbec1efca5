//! Telling a decimal mark from a thousands separator.

use super::Error;
use super::cell::is_number;

/// The decimal marks that the table has shown so far.
pub(super) struct Marks {
    /// For each wanted column, whether it has a point, and a comma, that must be a decimal mark.
    seen: Vec<[bool; 2]>,
}

const MARKS: [char; 2] = ['.', ','];

impl Marks {
    pub(super) fn new(columns: usize) -> Self {
        let seen = vec![[false; 2]; columns];
        Self { seen }
    }

    pub(super) fn observe(&mut self, column: usize, cell: &str) {
        for (seen, mark) in self.seen[column].iter_mut().zip(MARKS) {
            *seen = *seen || cell.contains(mark) && !may_group(cell, mark) && is_number(cell);
        }
    }

    /// Refuses `1,234` unless the table uses decimal commas, and `1.234` if its column does.
    pub(super) fn check(&self, column: usize, cell: &str, line: u64) -> Result<(), Error> {
        let [point, comma] = self.seen[column];
        let commas_anywhere = self.seen.iter().any(|[_, comma]| *comma);
        if may_group(cell, ',') && (point || !commas_anywhere) || comma && may_group(cell, '.') {
            let (small, large) = (cell.replace(',', "."), cell.replace(MARKS, ""));
            let cause = format!(
                "`{cell}` may mean {small} or {large}; use decimal points throughout, \
                 and no thousands separators"
            );
            return Err(Error::Ambiguous { line, cause });
        }
        Ok(())
    }
}

/// Whether `mark` stands in the cell just where a thousands separator would.
fn may_group(cell: &str, mark: char) -> bool {
    let digits = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
    let parts = cell.trim_start_matches(['+', '-']).split_once(mark);
    parts.is_some_and(|(left, right)| {
        (1..=3).contains(&left.len())
            && right.len() == 3
            && !left.starts_with('0')
            && digits(left)
            && digits(right)
    })
}
