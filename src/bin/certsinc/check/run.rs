//! Asking the user's command for its values.

use std::io::{BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use certsinc::rows::Cell;

use super::process::Process;
use crate::failure::{Failure, Outcome};

const TICK: Duration = Duration::from_millis(10);
/// How long output may still arrive once the command has ended, from what it left running.
const GRACE: Duration = Duration::from_secs(1);
/// The longest line of output, in bytes: more than any value needs.
const LONGEST_LINE: u64 = 8192;
/// Blank lines after the last value are harmless, up to this many.
const SPARE_LINES: usize = 100;
/// The end of the command's standard error that a message quotes.
const QUOTED_BYTES: usize = 2000;
const QUOTED_LINES: usize = 8;

/// What the command's standard output brought.
enum Output {
    Value(Cell),
    /// Why the rest was not read.
    Fault(String),
}

/// Why the waiting ended.
enum End {
    Exited,
    Fault(String),
    TimedOut,
}

/// Runs `command` in the shell with one point a line as its input, and gives a cell for each.
pub fn ask(command: &str, points: &[f64], bits: u32, timeout: Duration) -> Outcome<Vec<Cell>> {
    let (mut process, (mut input, output, errors)) = Process::start(command)
        .map_err(|error| Failure::bad_input(format!("cannot start the command: {error}")))?;
    // With these decimals a point reads back within the code's own rounding.
    let decimals = (bits as usize * 31 / 100).max(16);
    let (asked, count) = (points.to_vec(), points.len());
    thread::spawn(move || {
        let mut lines = asked.iter().map(|t| format!("{t:.decimals$e}\n"));
        // A command may stop reading. What it answered tells the rest.
        lines.try_for_each(|line| input.write_all(line.as_bytes()))
    });
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || read_values(output, count, &sender));
    let (sender, last_words) = mpsc::channel();
    thread::spawn(move || sender.send(tail(errors)));

    let mut values = Vec::new();
    let mut end = wait(&mut process, &receiver, count, timeout, &mut values);
    let status = process.finish();
    // Nothing is left that could write, so this reads only what was on its way.
    while let (End::Exited, Ok(output)) = (&end, receiver.recv_timeout(GRACE)) {
        match output {
            Output::Value(value) => values.push(value),
            Output::Fault(fault) => end = End::Fault(fault),
        }
    }
    let progress = match points.get(values.len()) {
        Some(t) => format!(
            "after {} of {count} values; the first point without one is t = {t:?}",
            values.len()
        ),
        None => format!("after all {count} values"),
    };
    let said = quote(&last_words.recv_timeout(GRACE).unwrap_or_default());
    Err(match (end, status) {
        (End::Fault(fault), _) => Failure::bad_input(format!("{fault}{said}")),
        (End::TimedOut, _) => Failure::undecided(format!(
            "the command timed out, and was stopped at {} s, {progress}. It must end when its \
             input does; if it is slow, raise --timeout{said}",
            timeout.as_secs_f64()
        )),
        (End::Exited, Err(how)) => {
            Failure::bad_input(format!("the command {how}, {progress}{said}"))
        }
        (End::Exited, Ok(())) if values.len() < count => Failure::bad_input(format!(
            "the command stopped early, {progress}. It must write one value a line for each line \
             that it reads{said}"
        )),
        (End::Exited, Ok(())) => return Ok(values),
    })
}

fn wait(
    process: &mut Process,
    receiver: &Receiver<Output>,
    count: usize,
    timeout: Duration,
    values: &mut Vec<Cell>,
) -> End {
    let start = Instant::now();
    let (mut last_sign, mut closed) = (start, false);
    loop {
        match receiver.recv_timeout(TICK) {
            Ok(Output::Value(value)) => {
                values.push(value);
                last_sign = Instant::now();
            }
            Ok(Output::Fault(fault)) => return End::Fault(fault),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                closed = true;
                thread::sleep(TICK);
            }
        }
        if !process.has_ended() {
            last_sign = Instant::now();
        } else if closed || values.len() == count || last_sign.elapsed() > GRACE {
            return End::Exited;
        }
        if start.elapsed() > timeout {
            return End::TimedOut;
        }
    }
}

/// Sends up to `count` values, and ends at the first fault.
fn read_values(output: impl Read, count: usize, sender: &Sender<Output>) {
    let mut output = BufReader::new(output);
    for line in 1.. {
        let mut bytes = Vec::new();
        let mut limited = output.by_ref().take(LONGEST_LINE);
        let Ok(length @ 1..) = limited.read_until(b'\n', &mut bytes) else {
            return;
        };
        let text = String::from_utf8_lossy(&bytes);
        let text = text.trim_start_matches('\u{feff}').trim();
        let value = if length as u64 == LONGEST_LINE {
            Err(format!(
                "the command floods its output: line {line} is longer than {LONGEST_LINE} bytes"
            ))
        } else if line <= count {
            let value = Cell::parse(text, line as u64);
            value.map_err(|_| {
                let shown: String = printable(text).chars().take(60).collect();
                format!("line {line} of the command's output is `{shown}`, and not a number")
            })
        } else if text.is_empty() && line <= count + SPARE_LINES {
            continue;
        } else {
            Err(format!(
                "the command floods its output: it wrote more lines than the {count} points"
            ))
        };
        let advice = "It must write one value a line, and nothing else";
        match value {
            Ok(value) => drop(sender.send(Output::Value(value))),
            Err(fault) => return drop(sender.send(Output::Fault(format!("{fault}. {advice}")))),
        }
    }
}

/// Reads to the end, and keeps the last bytes.
fn tail(mut errors: impl Read) -> Vec<u8> {
    let (mut kept, mut buffer) = (Vec::new(), [0; 1 << 13]);
    while let Ok(length @ 1..) = errors.read(&mut buffer) {
        kept.extend(&buffer[..length]);
        kept.drain(..kept.len().saturating_sub(QUOTED_BYTES));
    }
    kept
}

/// The last lines of standard error, to end a message with.
fn quote(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let lines: Vec<&str> = text.trim_end().lines().collect();
    let last = lines[lines.len().saturating_sub(QUOTED_LINES)..].iter();
    let quoted: String = last
        .map(|line| format!("\n  {}", printable(line)))
        .collect();
    match quoted.is_empty() {
        true => quoted,
        false => format!("\nIts standard error ended with:{quoted}"),
    }
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
