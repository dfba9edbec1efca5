//! Progress on standard error, only on a terminal and only for long work.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const BAR: &str = "{msg} {wide_bar} {pos}/{len} ({elapsed})";

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are well formed")
}

/// A bar or a spinner, which is wiped when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// For work that cannot be counted.
    pub fn spinner(task: &'static str) -> Self {
        Self::start(task, None, "{spinner} {msg} ({elapsed})")
    }

    /// For a number of steps, if it is known.
    pub fn counter(task: &'static str, steps: Option<u64>) -> Self {
        let template = match steps {
            Some(_) => BAR,
            None => "{spinner} {msg}: {human_pos} ({elapsed})",
        };
        Self::start(task, steps, template)
    }

    fn start(task: &'static str, steps: Option<u64>, template: &str) -> Self {
        let bar = ProgressBar::with_draw_target(steps, ProgressDrawTarget::hidden())
            .with_style(style(template))
            .with_message(task);
        let painter = io::stderr().is_terminal().then(|| {
            let (alive, dropped) = mpsc::channel();
            let bar = bar.clone();
            let paint = move || {
                if dropped.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while dropped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                        bar.tick();
                    }
                }
            };
            (alive, thread::spawn(paint))
        });
        Self { bar, painter }
    }

    /// Counts finished steps.
    pub fn advance(&self, steps: u64) {
        self.bar.inc(steps);
    }

    /// Counts one step of a total that is known only now.
    pub fn advance_towards(&self, total: u64) {
        if self.painter.is_some() {
            if self.bar.length().is_none() {
                self.bar.set_length(total);
                self.bar.set_style(style(BAR));
            }
            self.bar.inc(1);
        }
    }

    /// Shows how much of a total is done.
    pub fn show(&self, done: u64, total: u64) {
        if self.painter.is_some() {
            self.advance_towards(total);
            self.bar.set_length(total);
            self.bar.set_position(done);
        }
    }

    /// Runs something that may write to the same terminal.
    pub fn suspend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.bar.suspend(work)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((alive, painter)) = self.painter.take() {
            drop(alive);
            let _ = painter.join();
        }
        self.bar.finish_and_clear();
    }
}
