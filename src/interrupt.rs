//! Stopping work from another thread.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Whether any interrupt was ever raised. Until then a checkpoint costs one load.
static IN_USE: AtomicBool = AtomicBool::new(false);

thread_local!(static WATCHED: RefCell<Option<Interrupt>> = const { RefCell::new(None) });

/// What stopped work unwinds with.
struct Stopped;

/// A flag that stops this crate's work on the threads that watch it. Clones share the flag.
///
/// Stopped work unwinds, so it yields no partial result. That needs `panic = "unwind"`, the default.
/// To stop parallel work, run it in a rayon pool whose start handler calls [`watch`](Self::watch).
///
/// ```
/// use certsinc::{Formula, Integrator, Interrupt};
///
/// let f = Formula::parse("exp(-x^2)")?;
/// let interrupt = Interrupt::new();
/// interrupt.watch();
/// assert!(Interrupt::catch(|| Integrator::new(&f).integral()).is_some());
/// interrupt.raise();
/// assert!(Interrupt::catch(|| Integrator::new(&f).integral()).is_none());
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// One that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the calling thread obey this interrupt from now on, in place of any other.
    pub fn watch(&self) {
        WATCHED.set(Some(self.clone()));
    }

    /// Stops the work soon, and all later work on the threads that watch it.
    pub fn raise(&self) {
        self.0.store(true, Relaxed);
        IN_USE.store(true, Relaxed);
    }

    /// The result of `work`, or `None` if an interrupt stopped it. A panic passes through.
    pub fn catch<T>(work: impl FnOnce() -> T) -> Option<T> {
        match catch_unwind(AssertUnwindSafe(work)) {
            Ok(result) => Some(result),
            Err(cause) if cause.is::<Stopped>() => None,
            Err(cause) => resume_unwind(cause),
        }
    }

    /// Stops here if the calling thread's interrupt is raised. Each long loop passes through this.
    #[inline]
    pub fn checkpoint() {
        if IN_USE.load(Relaxed) {
            Self::obey();
        }
    }

    #[cold]
    fn obey() {
        let is_raised = |own: &RefCell<Option<Self>>| {
            own.borrow().as_ref().is_some_and(|own| own.0.load(Relaxed))
        };
        if WATCHED.try_with(is_raised) == Ok(true) {
            resume_unwind(Box::new(Stopped));
        }
    }
}
