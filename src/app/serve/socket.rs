//! One client's socket, which hyper reads and writes while the client's requests watch it.

use std::future::poll_fn;
use std::io::{self, IoSlice};
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep};

use super::clients::Seat;
use crate::base::limits::SILENT_SECONDS;

/// How often a request that takes long looks whether its client is still there.
const PROBE_PAUSE: Duration = Duration::from_millis(250);

/// What every answer starts with.
const FIRST_BYTE: &[u8] = b"H";

#[derive(Clone)]
pub(super) struct Socket(Arc<Mutex<State>>);

pub(super) struct State {
    pub seat: Seat,
    stream: TcpStream,
    /// Whether hyper is in the middle of an answer.
    is_sending: bool,
    /// Whether the next answer's first byte has gone ahead of it.
    is_ahead: bool,
    /// Runs while the client takes nothing of its answer.
    stall: Option<Pin<Box<Sleep>>>,
}

impl Socket {
    pub(super) fn new(stream: TcpStream, seat: Seat) -> Self {
        // Without this, the end of an image can wait 40 ms for an acknowledgement.
        stream.set_nodelay(true).ok();
        Self(Arc::new(Mutex::new(State { seat, stream, is_sending: false, is_ahead: false, stall: None })))
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ready once a client that waits for an answer has gone.
    pub(super) async fn abandoned(&self) {
        loop {
            sleep(PROBE_PAUSE).await;
            if poll_fn(|context| Poll::Ready(self.lock().probe(context))).await.is_err() {
                return;
            }
        }
    }
}

impl State {
    /// A client that has gone and one that has only closed its sending side look alike until they are sent something,
    /// which the first refuses. So the answer's first byte goes early.
    fn probe(&mut self, context: &mut Context<'_>) -> io::Result<()> {
        if let Some(cause) = self.stream.take_error()? {
            return Err(cause);
        }
        let has_ended = self.stream.poll_peek(context, &mut ReadBuf::new(&mut [0]))? == Poll::Ready(0);
        if has_ended && !self.is_sending && !self.is_ahead {
            self.is_ahead = Pin::new(&mut self.stream).poll_write(context, FIRST_BYTE)? == Poll::Ready(1);
        }
        Ok(())
    }
}

impl AsyncRead for Socket {
    fn poll_read(self: Pin<&mut Self>, context: &mut Context<'_>, buffer: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.lock().stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let state = &mut *self.lock();
        state.is_sending = true;
        if std::mem::take(&mut state.is_ahead) {
            return Poll::Ready(Ok(FIRST_BYTE.len()));
        }
        let written = Pin::new(&mut state.stream).poll_write_vectored(context, slices);
        if written.is_ready() {
            state.stall = None;
            return written;
        }
        let stall = state.stall.get_or_insert_with(|| Box::pin(sleep(Duration::from_secs(SILENT_SECONDS))));
        ready!(stall.as_mut().poll(context));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    /// hyper calls this once it has nothing left to write.
    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        let mut state = self.lock();
        if std::mem::take(&mut state.is_sending) && state.seat.is_awaited() {
            state.seat.begin_wait();
        }
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.lock().stream).poll_shutdown(context)
    }
}
