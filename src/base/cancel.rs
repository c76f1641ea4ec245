//! Stops work that nobody waits for any more, as when a request's time is up.
//!
//! Where time goes, the work calls [`check`]. Once it is cancelled, that call unwinds the stack to [`Token::run`], so no
//! half-made picture or cache entry is left, and no stage needs an error for it. Nothing here reads a clock.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local!(static CURRENT: RefCell<Option<Token>> = const { RefCell::new(None) });

/// Lets one thread cancel the work of another. Its clones are the same token.
#[derive(Debug, Clone, Default)]
pub(crate) struct Token(Arc<AtomicBool>);

impl Token {
    pub(crate) fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Does `work` on this thread. `None` if it is cancelled on the way, or panics.
    pub(crate) fn run<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let outer = CURRENT.replace(Some(self.clone()));
        let done = catch_unwind(AssertUnwindSafe(|| {
            check();
            work()
        }));
        CURRENT.set(outer);
        done.ok()
    }
}

/// Ends this thread's work, if it is cancelled. A build that aborts on a panic works on.
#[inline]
pub(crate) fn check() {
    if is_cancelled() {
        // Unlike `panic!`, this prints nothing.
        resume_unwind(Box::new(()));
    }
}

/// For code that can't be unwound: it leaves its loop, and calls [`check`] once that is safe.
#[inline]
pub(crate) fn is_cancelled() -> bool {
    cfg!(panic = "unwind") && CURRENT.with_borrow(|it| it.as_ref().is_some_and(|token| token.0.load(Ordering::Relaxed)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_ends_at_the_first_check_after_it_is_cancelled() {
        let (token, mut steps) = (Token::default(), 0);
        let done = token.run(|| {
            for step in 1..=9 {
                check();
                steps = step;
                if step == 3 {
                    token.cancel();
                }
            }
        });
        assert_eq!((done, steps), (None, 3));
        assert!(!is_cancelled());
        assert_eq!((token.run(|| 7), Token::default().run(|| 7)), (None, Some(7)));
    }
}
