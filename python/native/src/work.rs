//! Running the library from Python: without the GIL, until Ctrl-C, after `fork`, and with no panic.
//!
//! Each call has a pool of threads to itself, while its own thread waits and lets Python handle
//! signals. So Ctrl-C stops that call alone, and no work outlives it.

use std::any::Any;
use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use certsinc::{Error, ErrorKind, Interrupt};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// How often a waiting call looks for signals.
const POLL: Duration = Duration::from_millis(25);
/// The most pools that are kept between calls.
const MOST_IDLE: usize = 4;
/// Each thread's stack, as large as a main thread's.
const STACK: usize = 8 << 20;

/// It is locked only under the GIL, and so never at a `fork`.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

struct Pool {
    pool: ThreadPool,
    threads: Vec<JoinHandle<()>>,
    interrupt: Interrupt,
    /// The process that has the threads.
    process: u32,
}

fn idle(_: Python) -> MutexGuard<'static, Vec<Pool>> {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    // A child has none of its parent's threads, so it can neither use nor end their pools.
    if (idle.last()).is_some_and(|pool| pool.process != std::process::id()) {
        std::mem::forget(std::mem::take(&mut *idle));
    }
    idle
}

impl Pool {
    fn new() -> Result<Self, ThreadPoolBuildError> {
        let (interrupt, mut threads) = (Interrupt::new(), Vec::new());
        let watched = interrupt.clone();
        let pool = ThreadPoolBuilder::new()
            .start_handler(move |_| watched.watch())
            .spawn_handler(|worker| {
                let builder = thread::Builder::new().name("certsinc".to_owned());
                threads.push(builder.stack_size(STACK).spawn(|| worker.run())?);
                Ok(())
            })
            .build()?;
        Ok(Self {
            pool,
            threads,
            interrupt,
            process: std::process::id(),
        })
    }

    fn end(self) {
        drop(self.pool);
        self.threads.into_iter().for_each(|own| drop(own.join()));
    }
}

/// Ends the threads that wait for work, so that `fork` finds none.
#[pyfunction]
pub fn rest(py: Python) {
    idle(py).drain(..).for_each(Pool::end);
}

/// The exception of this class in `certsinc._errors`.
fn exception(py: Python, class: &str, message: String) -> PyErr {
    let errors = py.import("certsinc._errors");
    let made = errors.and_then(|errors| errors.call_method1("from_library", (class, message)));
    made.map_or_else(|error| error, PyErr::from_value)
}

fn refusal(py: Python, error: &Error) -> PyErr {
    let class = match (error, error.kind()) {
        (Error::Diverges(_), _) => "DivergenceError",
        (_, ErrorKind::BadInput) => "InputError",
        (_, ErrorKind::Refuted) => "RefutedError",
        _ => "UndecidedError",
    };
    exception(py, class, error.to_string())
}

fn fault(py: Python, panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(panic.downcast_ref::<&str>().copied());
    let message = format!(
        "a fault inside certsinc stopped this call ({}); please report it, with the input",
        cause.unwrap_or("no cause is known")
    );
    exception(py, "Error", message)
}

/// Whether binary64 works as the proofs assume. New threads inherit a mode in which it does not.
fn is_standard() -> bool {
    let (least, one) = (black_box(f64::from_bits(1)), black_box(1.0_f64));
    (least + least).to_bits() == 2 && one + 1e-30 == 1.0 && one - 1e-30 == 1.0
}

/// The result of `job`, or the exception that a signal's handler raised in the meantime.
pub fn run<T: Send>(py: Python, job: impl FnOnce() -> certsinc::Result<T> + Send) -> PyResult<T> {
    let known = idle(py).pop();
    if known.is_none() && !is_standard() {
        let message = "some module has changed the processor's rounding, or made it flush tiny \
                       numbers to 0, as one built with -ffast-math does; run without that module";
        return Err(exception(py, "Error", message.to_owned()));
    }
    let pool = known.map_or_else(Pool::new, Ok).map_err(|error| {
        let message = format!("cannot start threads: {error}; set RAYON_NUM_THREADS to fewer");
        exception(py, "UndecidedError", message)
    })?;
    let (sender, mut receiver) = mpsc::channel();
    let outcome = pool.pool.in_place_scope(|scope| {
        scope.spawn(move |_| drop(sender.send(catch_unwind(AssertUnwindSafe(job)))));
        let mut signal = None;
        loop {
            let receiver = &mut receiver;
            match (py.detach(move || receiver.recv_timeout(POLL)), &signal) {
                (Err(RecvTimeoutError::Timeout), Some(_)) => {}
                (Err(RecvTimeoutError::Timeout), None) => {
                    signal = py.check_signals().err();
                    signal.iter().for_each(|_| pool.interrupt.raise());
                }
                (outcome, _) => return signal.map_or(Ok(outcome), Err),
            }
        }
    });
    if outcome.is_ok() && idle(py).len() < MOST_IDLE {
        idle(py).push(pool);
    } else {
        pool.end();
    }
    match outcome? {
        Ok(Ok(result)) => result.map_err(|error| refusal(py, &error)),
        Ok(Err(panic)) => Err(fault(py, &*panic)),
        Err(_) => Err(fault(py, &"the work vanished")),
    }
}
