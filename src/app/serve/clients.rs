//! The clients that the server waits for: for a request, for the rest of a body, or to take an answer. They share a
//! bounded number of sockets and bytes, and when those run out, whoever has kept the server waiting longest is cut off.
//! So a client that stalls loses its own connection, and never another's turn.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

pub(super) struct Clients {
    most_sockets: usize,
    most_bytes: usize,
    waiting: Mutex<Waiting>,
}

#[derive(Default)]
struct Waiting {
    /// By ticket, and so the oldest first.
    waits: BTreeMap<u64, Wait>,
    next_ticket: u64,
    bytes: usize,
}

struct Wait {
    bytes: usize,
    eviction: Arc<Notify>,
}

/// One connection's standing among the clients.
pub(super) struct Seat {
    clients: Arc<Clients>,
    /// `None` while it is the client that waits, for its chart.
    ticket: Option<u64>,
    /// Told when the connection must close.
    pub eviction: Arc<Notify>,
}

impl Clients {
    pub(super) fn new(most_sockets: usize, most_bytes: usize) -> Arc<Self> {
        Arc::new(Self { most_sockets, most_bytes, waiting: Mutex::default() })
    }

    pub(super) fn admit(self: &Arc<Self>) -> Seat {
        let mut seat = Seat { clients: Arc::clone(self), ticket: None, eviction: Arc::default() };
        seat.begin_wait();
        seat
    }

    /// Frees a socket. False if the server waits for nobody.
    pub(super) fn evict_oldest(&self) -> bool {
        self.lock().evict_first(|_, _| true)
    }

    fn lock(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Waiting {
    fn remove(&mut self, ticket: u64) -> Option<Wait> {
        self.waits.remove(&ticket).inspect(|wait| self.bytes -= wait.bytes)
    }

    fn evict_first(&mut self, may_go: impl Fn(u64, &Wait) -> bool) -> bool {
        let Some((&ticket, wait)) = self.waits.iter().find(|(ticket, wait)| may_go(**ticket, wait)) else {
            return false;
        };
        wait.eviction.notify_one();
        self.remove(ticket);
        true
    }
}

impl Seat {
    /// The server waits for this client, from now on.
    pub(super) fn begin_wait(&mut self) {
        self.end_wait();
        let mut waiting = self.clients.lock();
        if waiting.waits.len() >= self.clients.most_sockets {
            waiting.evict_first(|_, _| true);
        }
        let ticket = waiting.next_ticket;
        waiting.next_ticket += 1;
        waiting.waits.insert(ticket, Wait { bytes: 0, eviction: Arc::clone(&self.eviction) });
        self.ticket = Some(ticket);
    }

    pub(super) fn end_wait(&mut self) {
        if let Some(ticket) = self.ticket.take() {
            self.clients.lock().remove(ticket);
        }
    }

    pub(super) fn is_awaited(&self) -> bool {
        self.ticket.is_some()
    }

    /// This wait now keeps so many bytes in memory.
    pub(super) fn hold(&self, bytes: usize) {
        let waiting = &mut *self.clients.lock();
        let Some(wait) = self.ticket.and_then(|ticket| waiting.waits.get_mut(&ticket)) else { return };
        waiting.bytes = waiting.bytes - std::mem::replace(&mut wait.bytes, bytes) + bytes;
        let is_other_holder = |ticket, wait: &Wait| Some(ticket) != self.ticket && wait.bytes > 0;
        while waiting.bytes > self.clients.most_bytes && waiting.evict_first(is_other_holder) {}
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.end_wait();
    }
}

#[cfg(test)]
mod tests {
    use std::pin::pin;

    use super::*;

    fn evicted<const N: usize>(seats: [&Seat; N]) -> [bool; N] {
        seats.map(|seat| pin!(seat.eviction.notified()).enable())
    }

    #[test]
    fn a_newcomer_takes_the_socket_of_the_longest_wait() {
        let clients = Clients::new(2, 100);
        let mut served = clients.admit();
        served.end_wait();
        let (mut busy, idle) = (clients.admit(), clients.admit());
        busy.begin_wait();
        let new = clients.admit();
        assert_eq!(evicted([&served, &busy, &idle, &new]), [false, false, true, false]);
    }

    #[test]
    fn bytes_are_taken_from_the_oldest_that_holds_any() {
        let clients = Clients::new(9, 100);
        let [idle, old, young, new] = [(); 4].map(|()| clients.admit());
        old.hold(50);
        young.hold(50);
        new.hold(1);
        assert_eq!(evicted([&idle, &old, &young, &new]), [false, true, false, false]);
        new.hold(500);
        assert_eq!(evicted([&idle, &young, &new]), [false, true, false]);
        drop((old, young, new));
        assert_eq!(clients.lock().bytes, 0);
    }
}
