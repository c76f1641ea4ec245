//! The threads that parse, query and draw, and the bounded queue before them.

use std::sync::{Arc, Mutex, PoisonError, mpsc};

use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use crate::base::cancel::Token;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::STACK_BYTES;

type Job = Box<dyn FnOnce() + Send>;

/// The threads end when it is dropped.
pub(super) struct Workers {
    jobs: mpsc::Sender<Job>,
    places: Arc<Semaphore>,
}

/// The right to have one job done.
pub(super) struct Place {
    jobs: mpsc::Sender<Job>,
    permit: OwnedSemaphorePermit,
}

struct CancelOnDrop(Token);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Workers {
    pub(super) fn start(threads: usize, queue: usize) -> Result<Self> {
        let (jobs, waiting) = mpsc::channel::<Job>();
        let waiting = Arc::new(Mutex::new(waiting));
        for _ in 0..threads {
            let waiting = Arc::clone(&waiting);
            let next = move || waiting.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
            let thread = std::thread::Builder::new().name("stillplot-worker".to_owned()).stack_size(STACK_BYTES);
            thread
                .spawn(move || std::iter::from_fn(next).for_each(|job| job()))
                .map_err(|cause| Error::new(ErrorKind::Io, format!("can't start {threads} threads: {cause}")))?;
        }
        let places = threads.saturating_add(queue).min(Semaphore::MAX_PERMITS);
        Ok(Self { jobs, places: Arc::new(Semaphore::new(places)) })
    }

    pub(super) fn is_full(&self) -> bool {
        self.places.available_permits() == 0
    }

    /// None when the queue is full.
    pub(super) fn place(&self) -> Option<Place> {
        let permit = Arc::clone(&self.places).try_acquire_owned().ok()?;
        Some(Place { jobs: self.jobs.clone(), permit })
    }
}

impl Place {
    /// None if `work` panics. Dropping the future cancels the work, whether it waits or has begun.
    pub(super) async fn run<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
        let (Self { jobs, permit }, (reply, answer)) = (self, oneshot::channel());
        let token = Token::default();
        let _awaited = CancelOnDrop(token.clone());
        let job = move || {
            let done = token.run(work);
            // The place is free before its client can ask again.
            drop(permit);
            reply.send(done).ok();
        };
        jobs.send(Box::new(job)).ok()?;
        answer.await.ok()?
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_costs_neither_a_thread_nor_a_place() {
        let workers = Workers::start(1, 0).unwrap();
        let place = workers.place().unwrap();
        assert!(workers.place().is_none());
        assert_eq!(place.run(|| -> u8 { panic!("a fault in drawing") }).await, None);
        assert_eq!(workers.place().unwrap().run(|| 7).await, Some(7));
    }
}
