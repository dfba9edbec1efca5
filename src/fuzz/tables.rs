//! The reader of tables, and the samples that it feeds.

use std::io::Read;

use proptest::prelude::*;
use proptest::sample::select;

use super::{damaged, is_plain};
use crate::arith::tests::cases;
use crate::rows::{Cell, Column, Format, Reader, Row};
use crate::{Example, Map, Samples};

const SEEDS: &[&str] = &[
    "t,value\n0.5,1.25e-3\n1,-2\n2.0,nan\n",
    "sep=;\nRun 7\n\nValue;T;r\r\n[m];[s];[m]\r\n1,5D-3;0,25;0\r\n2,5;3;1e-9\r\n",
    "# k t value\n-1 1.0-100 5.0D-01 # first\n0 0x1.8p-1 ********\n1 2.0E+00-3.0E+00\n",
    "| t | f(t) |\n|---|---|\n| 0.1 | \"0,5\" |\n| 2 | −3 |\n",
    "\u{feff}0.25\t1\r0.5\t2\r0.75\t\r",
    "```\n0,5\n1,25\n3\n```\n",
    // The nodes of f2 for n = 1.
    "t,value\n0.012936085,0.1119\n0.693147181,0.3536\n4.354543612,0.0128\n",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "\n", "\r", "\r\n", ",", ";", "\t", " ", "|", "\"", "'", "#", "%", "//", "-", "+", "−", ".", "0", "1",
    "9", "e", "D", "e-400", "e99999", "e100001", "0x", "p-9", "nan", "inf", "(", ")", "[", "t", "k",
    "value", "radius", "sep=", "é", "\u{a0}", "\u{feff}", "\0", "\u{1b}", "\n1,2\n", "\n3 4\n",
];
const COLUMNS: [Column; 3] = [Column::T, Column::VALUE, Column::optional(&["r", "radius"])];

fn files() -> impl Strategy<Value = Vec<u8>> {
    let encoded = (select(SEEDS), 0..8).prop_map(|(text, encoding)| match encoding {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.into(),
    });
    damaged(encoded, WORDS)
}

/// An input that comes a byte at a time, as from a pipe.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

fn read(input: impl Read, columns: usize) -> Result<Vec<Row>, String> {
    let rows = Reader::new(input, &COLUMNS[..columns]).and_then(Iterator::collect);
    rows.map_err(|error| error.to_string())
}

/// Below the first row, each line that holds only numbers must be a row.
fn check_none_is_dropped(text: &str, rows: &[Row]) -> Result<(), TestCaseError> {
    let text = text.replace("\r\n", "\n");
    let lines = (1..).zip(text.split(['\n', '\r']));
    for (number, line) in lines.skip(rows[0].line as usize) {
        let is_data = line.contains(|c: char| c.is_ascii_digit())
            && line.chars().all(|c| "0123456789.,;+-eD \t".contains(c));
        prop_assert!(
            !is_data || rows.iter().any(|row| row.line == number),
            "{text:?}"
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn any_file_is_refused_plainly_or_read_in_full(file in files(), columns in 1..=3_usize) {
        let outcome = read(&file[..], columns);
        let text = String::from_utf8_lossy(&file);
        prop_assert_eq!(&outcome, &read(Trickle(&file), columns), "{:?}", text);
        let rows = match outcome {
            Ok(rows) => rows,
            Err(message) => {
                let has_place = message.starts_with("line ") || message.contains("no rows");
                prop_assert!(has_place && is_plain(&message), "{text:?}: {message:?}");
                return Ok(());
            }
        };
        prop_assert!(!rows.is_empty() && rows.is_sorted_by(|a, b| a.line < b.line), "{text:?}");
        if !file.contains(&0) {
            check_none_is_dropped(&text, &rows)?;
        }
        let numbers = || rows.iter().flat_map(|row| &row.cells).filter_map(Cell::number);
        let format: Format = numbers().collect();
        for number in numbers() {
            prop_assert!(format.unit(number) >= 0);
            // Shifting the point may carry an exponent past the limit.
            if let Ok(again) = Cell::parse(&number.to_string(), 1) {
                let again = again.number().map(|again| again.to_rational());
                prop_assert!(again == Some(number.to_rational()), "{text:?}");
            }
        }
    }

    #[test]
    fn any_samples_build_or_are_refused_plainly(file in files()) {
        let build = |samples: Samples| samples.build(Example::F2.hypotheses(Map::Log1p));
        if let Err(error) = Samples::read(&file[..]).and_then(build) {
            prop_assert!(is_plain(&error.to_string()), "{error}");
        }
    }
}
