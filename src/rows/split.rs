//! A line to cells, and the choice of separator.

use super::cell::{is_number, is_value, starts_like_number};

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(char),
    /// Any run of spaces and tabs. A table of one column has this separator too.
    Blanks,
}

impl Separator {
    /// The separator under which the rows' digits fall into well-formed numbers. Where several do
    /// equally well, a mark that cannot be part of a number wins.
    pub(super) fn detect(lines: &[&str]) -> Self {
        const CANDIDATES: [Separator; 5] = [
            Separator::Mark(';'),
            Separator::Mark('|'),
            Separator::Mark('\t'),
            Separator::Mark(','),
            Separator::Blanks,
        ];
        let opens_row = |line: &&str| starts_like_number(line.trim_start_matches([' ', '\t', '"']));
        let mut rows: Vec<&str> = lines.iter().copied().filter(opens_row).collect();
        if rows.is_empty() {
            rows = lines.to_vec();
        }
        let mut votes = [0_usize; CANDIDATES.len()];
        let mut voters = 0;
        for row in &rows {
            let scores = CANDIDATES.map(|candidate| candidate.score(row));
            let best = scores.into_iter().max().unwrap_or(0);
            if best > 0 {
                voters += 1;
                for (vote, score) in votes.iter_mut().zip(scores) {
                    *vote += usize::from(score == best);
                }
            }
        }
        let mut elected = CANDIDATES.into_iter().zip(votes);
        match elected.find(|&(_, votes)| votes > 0 && 2 * votes >= voters) {
            // Runs of tabs that only align the columns.
            Some((tab @ Self::Mark('\t'), _))
                if !tab.is_even(&rows) && Self::Blanks.is_even(&rows) =>
            {
                Self::Blanks
            }
            Some((separator, _)) => separator,
            None => Self::Blanks,
        }
    }

    /// How many digits of the line lie in numbers; 0 if the mark does not occur, or leaves a
    /// surer one inside a number.
    fn score(self, line: &str) -> usize {
        let cells = self.split(line);
        let torn = |cell: &&str| starts_like_number(cell) && cell.contains([';', '\t']);
        if self != Self::Blanks && (cells.len() < 2 || cells.iter().any(torn)) {
            return 0;
        }
        let digits = |cell: &&str| cell.chars().filter(|c| c.is_numeric()).count();
        cells.iter().filter(|c| is_number(c)).map(digits).sum()
    }

    fn is_even(self, rows: &[&str]) -> bool {
        let mut widths = rows.iter().map(|row| self.split(row).len());
        let first = widths.next();
        widths.all(|width| Some(width) == first)
    }

    /// The cells, trimmed and out of their quotes.
    pub(super) fn split(self, line: &str) -> Vec<&str> {
        let blank = |c: char| matches!(c, ' ' | '\t' | '\x0c' | '\u{3000}');
        let ends_cell = |c: char| match self {
            Self::Mark(mark) => c == mark,
            Self::Blanks => blank(c),
        };
        let mut cells = Vec::new();
        let mut rest = line;
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() && self != Self::Mark(c));
            if rest.is_empty() && self == Self::Blanks {
                return cells;
            }
            let quoted = quoted_length(rest);
            let end = rest[quoted..].find(ends_cell).map(|end| quoted + end);
            let cell = rest[..end.unwrap_or(rest.len())].trim_end();
            if quoted > 0 && quoted == cell.len() {
                cells.push(cell[1..quoted - 1].trim());
            } else if self == Self::Blanks {
                cells.extend(unglue(cell));
            } else {
                cells.push(cell);
            }
            let Some(end) = end else { return cells };
            let mut after = rest[end..].chars();
            after.next();
            rest = after.as_str();
        }
    }
}

/// The length of the quoted text with which `text` begins, quotes included, or 0.
fn quoted_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let Some(&quote @ (b'"' | b'\'')) = bytes.first() else {
        return 0;
    };
    let mut at = 1;
    while at < bytes.len() {
        match (bytes[at] == quote, bytes.get(at + 1) == Some(&quote)) {
            (true, true) => at += 2,
            (true, false) => return at + 1,
            _ => at += 1,
        }
    }
    0
}

/// Parts two of Fortran's fixed-width fields that touch: `1.50-2.25` and `1.50******`.
fn unglue(cell: &str) -> impl Iterator<Item = &str> {
    const LONGEST_PAIR: usize = 128;
    let parts = (cell.len() <= LONGEST_PAIR && !is_value(cell)).then(|| {
        let field = |text: &str| is_value(text) && text.contains(['.', '*']);
        cell.match_indices(['-', '*'])
            .map(|(at, _)| cell.split_at(at))
            .find(|(left, right)| field(left) && field(right))
    });
    match parts.flatten() {
        Some((left, right)) => [Some(left), Some(right)],
        None => [Some(cell), None],
    }
    .into_iter()
    .flatten()
}

/// The commonest of the counts, and of those the greatest.
pub(super) fn commonest(counts: impl Iterator<Item = usize>) -> usize {
    let mut counts: Vec<usize> = counts.collect();
    counts.sort_unstable();
    let runs = counts.chunk_by(|a, b| a == b);
    runs.max_by_key(|run| run.len()).map_or(0, |run| run[0])
}
