//! The table reader, on files as people save them.

use certsinc::rows::{Cell, Column, Error, Format, MAX_LINE_BYTES, Number, Reader};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rug::Rational;

const PAIR: [Column; 2] = [Column::T, Column::VALUE];
const TRIPLE: [Column; 3] = [Column::T, Column::VALUE, Column::optional(&["radius"])];

/// The rows, with exact fractions for numbers.
fn read(file: impl AsRef<[u8]>, columns: &[Column]) -> Result<String, Error> {
    let show = |cell: &Cell| match cell.number() {
        Some(number) => number.to_rational().to_string(),
        None => cell.to_string(),
    };
    let rows = Reader::new(file.as_ref(), columns)?
        .map(|row| Ok(row?.cells.iter().map(show).collect::<Vec<_>>().join(" ")));
    Ok(rows.collect::<Result<Vec<_>, Error>>()?.join("; "))
}

fn number(text: &str) -> Number {
    Cell::parse(text, 1).unwrap().number().unwrap().clone()
}

#[test]
fn every_spelling_of_a_table_reads_alike() {
    for file in [
        "t,value\n0.5,-0.25\n2,1e-3\n",
        "0.5,-0.25\r\n2,0.001",
        "0.5 -0.25\r2 0.001\r",
        "\u{feff}T ; Value\n0,5;-0,25\n\n;\n2;1,0E-3\n",
        "0,5 -0,25\n2 0,001\n",
        "0,5\t-0,25\n2\t0,001\n",
        "\t0.5\t\t-0.25\n\t2\t\t0.001\n",
        "0.500000000\t-0.25\n2\t\t0.001\n",
        "0.5,\t-0.25\n2,\t0.001\n",
        "\"t\",\"value\"\n\"0,5\",\"-0,25\"\n\"2\",\"0,001\"\n",
        "value,t\n-0.25,0.5\n0.001,2\n",
        "# run 3\n# value t\n-0.25 0.5\n0.001 2 # last\n",
        "# value, t\n-0.25 0.5\n0.001 2\n",
        "value (V)  t (s)\n-0.25 0.5\n0.001 2\n",
        "Values of f at t\nn = 53\n0.5 -0.25\n2 0.001\n",
        "Run 7 of 12\n0.5 -0.25\n2 0.001\n",
        "2024 results,\nn,53\nt,value\n[s],-\n0.5,-0.25\n2,0.001\n",
        "sep=;\nt;value\n0.5;-0.25\n2;0.001\n",
        "k,t,value,Remarks\n-1,0.5,-0.25,\"a, b\"\n0,2,0.001,run 5\n",
        "-1.0e+00 5.0e-01 -2.5e-01\n0.0e+00 2.0e+00 1.0e-03\n",
        "-1,0.5,-0.25\n0,2,0.001\n",
        ",t,approx\n0,0.5,-0.25\n1,2,0.001\n",
        "k,t,value,value\n-1,0.5,,-0.25\n0,2,,0.001\n",
        "name,t,value\na,0.5,-0.25\nb,2,0.001\n",
        "Zeit;Wert\n0,5;-0,25\n2;0,001\n",
        "t,value\n0.5,-0.25\nt,value\n2,0.001\n\x1a",
        "```csv\nt,value,\n0.5,\u{2212}0.25,\n２,0.001,\n```\n",
        "| t | value |\n|---|---|\n| 0.5 | -0.25 |\n| 2 | 0.001 |\n",
        " 5.0D-01-2.5D-01\n 0.2+001 1.0-003\n",
        "0x1p-1 -0x.4P0\n0X2 .001\n",
    ] {
        let rows = read(file, &PAIR).unwrap_or_else(|error| panic!("{file:?}: {error}"));
        assert_eq!(rows, "1/2 -1/4; 2 1/1000", "{file:?}");
    }
}

#[test]
fn every_encoding_reads_alike() {
    let text = "Größe\r\nt\tvalue\r\n0.5\t3\r\n";
    let units = |mark: &str| format!("{mark}{text}").encode_utf16().collect::<Vec<_>>();
    let mut files = vec![b"Gr\xf6\xdfe\nt,value\n0.5,3\xa0\n".to_vec()];
    for mark in ["\u{feff}", ""] {
        files.push(units(mark).iter().flat_map(|u| u.to_le_bytes()).collect());
        files.push(units(mark).iter().flat_map(|u| u.to_be_bytes()).collect());
    }
    for file in files {
        assert_eq!(read(&file, &PAIR).unwrap(), "1/2 3", "{file:?}");
    }
}

#[test]
fn a_single_column_may_have_decimal_commas() {
    for file in [
        "0,5\n1,250\n3\n",
        "t\n0,5\n1,25\n3,0\n",
        "t,count\n0.5,7\n1.25,8\n3,9\n",
        "0.5,\n1.25,\n3,\n",
        "3 points to try\nt\n0.5\n1.25\n3\n",
        "My 3 points\n0.5\n1.25\n3\n",
    ] {
        assert_eq!(read(file, &[Column::T]).unwrap(), "1/2; 5/4; 3", "{file:?}");
    }
    assert_eq!(read("t,count\n1,5\n2,5\n", &[Column::T]).unwrap(), "1; 2");
    for (file, remarks) in [("0,1\n1,2\n2,5\n", 1), ("0,1\n0,2\n2,5\n", 0)] {
        let mut reader = Reader::new(file.as_bytes(), &[Column::T]).unwrap();
        assert_eq!(reader.take_remarks().len(), remarks, "{file:?}");
    }
}

#[test]
fn an_optional_column_is_found_by_name_or_position() {
    for (file, rows) in [
        ("radius,value,t\n3,2,1\n", "1 2 3"),
        ("1 2 3\n", "1 2 3"),
        ("a b c\n1 2 3\n", "1 2 3"),
        ("t,value,seconds\n1,2,3\n", "1 2 empty"),
        ("t,value,radius\n1,2,\n", "1 2 empty"),
        ("1,2,checked\n", "1 2 empty"),
    ] {
        assert_eq!(read(file, &TRIPLE).unwrap(), rows, "{file:?}");
        let reader = Reader::new(file.as_bytes(), &TRIPLE).unwrap();
        assert_eq!(reader.has(2), rows.ends_with('3'));
    }
}

#[test]
fn cells_without_a_number_are_kept_with_their_line() {
    let spellings = "-nan NaN nan(ind) 1.#INF -1.#IND00 ******** +Infinity #DIV/0! #N/A NA";
    for word in spellings.split(' ') {
        for separator in [",", " ", ";", "\t"] {
            let file = format!("1 {word}\n\n{word} 2\n3 4\n5 \n").replace(' ', separator);
            let expected = format!("1 {word}; {word} 2; 3 4; 5 empty");
            assert_eq!(read(&file, &PAIR).unwrap(), expected, "{file:?}");
            let rows = Reader::new(file.as_bytes(), &PAIR).unwrap();
            let lines: Vec<u64> = rows.map(|row| row.unwrap().line).collect();
            assert_eq!(lines, [1, 3, 4, 5]);
        }
    }
    assert_eq!(read("1.0*****\n2.0  3.0", &PAIR).unwrap(), "1 *****; 2 3");
    assert_eq!(read("nan\n2\n", &[Column::T]).unwrap(), "nan; 2");
}

#[test]
fn a_doubtful_file_is_refused_with_the_line_and_the_cause() {
    let long = "1".repeat(MAX_LINE_BYTES + 1);
    for (file, columns, message) in [
        ("", 1, "no rows"),
        ("t,value\n", 2, "no rows"),
        ("PK\x03\x04\0\0", 1, "line 1: this is not a text file"),
        (&long, 1, "line 1 is longer"),
        ("1\n1e100001\n", 1, "line 2: the exponent"),
        ("1e99999999999999999999\n", 1, "line 1: the exponent"),
        ("1.5x\n2\n", 1, "line 1: `1.5x` is not"),
        ("t\nabc\n2\n", 1, "line 2: `abc` is not"),
        (
            "2 points\n1\n2\n",
            1,
            "line 1: this may be a row or a title",
        ),
        ("1\n2\nend\n", 1, "line 3: `end` is not"),
        ("0.5\n1,234\n", 1, "line 2: `1,234` may mean 1.234 or 1234"),
        ("0,5;1\n1.234;2\n", 2, "line 2: `1.234` may mean"),
        ("t;value\n2.500,75;1\n", 2, "thousands separators"),
        ("t,value\n1,(2)\n", 2, "leading minus sign"),
        ("0.5 1.5 2.5\n", 1, "line 1: 3 numbers stand in one row"),
        ("[0.5, 1.25, 2.75]\n", 1, "line 1: `[0.5` opens a list"),
        ("x = c(0.5, 1.25, 2.75)\n", 1, "opens a list"),
        ("(1 2.5 3)\n(4 5.5 6)\n", 1, "`(1` opens a list"),
        ("0,5,0,25\n1,5,0,75\n", 2, "line 1: the commas may be"),
        ("t,value\n0,5,0,25\n", 2, "line 2: this row has 4 cells"),
        ("1 2 3\n4 5 6\n7 8\n", 2, "line 3: this row has 2 cells"),
        ("t,t,value\n1,2,3\n", 2, "two columns are named `t`"),
        ("k,t\n1,2.5\n", 2, "line 1: the column `value` is missing"),
        ("0.5\n1.5\n", 2, "line 1: the column `value` is missing"),
    ] {
        let error = read(file, &PAIR[..columns]).expect_err(file).to_string();
        assert!(error.contains(message), "{file:?}: {error}");
    }
}

#[test]
fn rows_stream_from_an_endless_input() {
    struct Endless;
    impl std::io::Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            (&b"7\n"[..]).read(buffer)
        }
    }
    let row = Reader::new(Endless, &[Column::T]).unwrap().nth(5000);
    assert_eq!(row.unwrap().unwrap().line, 5001);
}

#[test]
fn numbers_keep_their_digits() {
    for (text, shown) in [
        ("0.1000000000000000000000000000001", None),
        ("-0.0050", None),
        ("1200", None),
        ("+12,50D+03", Some("1.250e4")),
        ("1.0-100", Some("1.0e-100")),
        ("0x1.8p-3", Some("0.1875")),
        ("0x1.8p4", Some("24")),
        ("-0.0", Some("0")),
    ] {
        assert_eq!(number(text).to_string(), shown.unwrap_or(text));
    }
    let tenth = number("0x1.999999999999ap-4");
    assert_eq!(tenth.to_rational(), Rational::from_f64(0.1).unwrap());
    assert_eq!(number("0x0.0000000000001p-1022").to_f64(), 5e-324);
}

#[test]
fn a_column_shows_where_it_was_rounded() {
    for (column, units, exact) in [
        ("12.500 0.001 0.000", "1e-3 1e-3 1e-3", false),
        ("1.2500e+01 3.0000e-09", "1e-3 1e-13", false),
        ("12.5 0.123457 1e-09", "1e-4 1e-6 1e-9", false),
        // Rounded at a fixed place, and then printed in the shortest form.
        ("0.1234567 2e-07 0.0", "1e-7 1e-7 1e-7", false),
        ("0.001 0.5 7.25 1000000", "1e-3 1e-3 1e-3 1", true),
        ("1.414 22.63 0.5 0.7071", "1e-3 1e-2 1e-4 1e-4", false),
        // A spreadsheet's general format.
        (
            "1.234567891 1.2E-05 1.23456E-06 2.34567E-07 3.45678E-08 4.56789E-12",
            "1e-9 1e-10 1e-11",
            false,
        ),
        // Mathematica's marks: a precision, an accuracy, and the machine's.
        (
            "1.23456789012`4.7*^-3 12.3456789012``5. 0``7.2 1.23456789012`",
            "1e-6 1e-5 1e-7 1e-11",
            false,
        ),
        ("0x1.8p0 0x1.004p-4", "0x1p-12 0x1p-16", true),
    ] {
        let numbers: Vec<Number> = column.split(' ').map(number).collect();
        let format: Format = numbers.iter().collect();
        for (entry, unit) in numbers.iter().zip(units.split(' ')) {
            assert_eq!(format.unit(entry), number(unit).to_rational(), "{column}");
        }
        assert_eq!(format.is_exact(), exact, "{column}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(2000) })]

    #[test]
    fn no_text_causes_a_panic(file in "([-+0-9.,;\t \n\r\"'#*(\\[\\])|exé−]|t|value|nan|sep=){0,40}") {
        for columns in 1..=3 {
            if let Err(error) = read(&file, &TRIPLE[..columns]) {
                let message = error.to_string();
                prop_assert!(message.starts_with("line ") || message.contains("no rows"));
            }
        }
    }

    #[test]
    fn printed_doubles_come_back(x in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL) {
        for text in [format!("{x}"), format!("{x:e}"), format!("{x:.16E}").replace('E', "D")] {
            prop_assert_eq!(number(&text).to_f64(), x);
        }
    }
}
