//! The render service, and the page on which a chart is built in a form. `docs/serve.md` describes both.
//!
//! ```no_run
//! use stillplot::serve::Server;
//! use stillplot::table::{ReadOptions, Table};
//!
//! let sales = Table::open("sales.csv", &ReadOptions::default())?;
//! Server::new().table("sales", &sales)?.bind(([127, 0, 0, 1], 8080).into())?.run()?;
//! # Ok::<(), stillplot::Error>(())
//! ```

mod assets;
mod blame;
mod choices;
mod clients;
mod connections;
mod content;
mod gate;
mod library;
mod openapi;
mod page;
mod problem;
mod protocol;
mod render;
mod report;
mod routes;
mod saved;
mod socket;
mod starter;
mod workers;

use std::future::Future;
use std::net::SocketAddr;
use std::num::NonZeroUsize;
use std::time::Duration;

use tokio::net::TcpSocket;

use self::clients::Clients;
use self::gate::Gate;
use self::library::Library;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{CONNECTIONS, HELD_BYTES, REQUEST_BYTES, REQUEST_SECONDS, WAITING_REQUESTS};
use crate::data::table::Table;
use crate::render::Renderer;
use crate::strategy::Strategies;
use crate::theme::Theme;

/// What is served, to whom, and within which limits.
pub struct Server {
    library: Library,
    gate: Gate,
    limits: Limits,
}

#[derive(Debug, Clone, Copy)]
struct Limits {
    body_bytes: usize,
    time: Duration,
    jobs: usize,
    queue: usize,
}

/// A server that has its port. Connections wait until it runs.
pub struct Listening {
    server: Server,
    address: SocketAddr,
    listener: tokio::net::TcpListener,
    runtime: tokio::runtime::Runtime,
}

impl Server {
    /// A server with no tables, which draws Plotly figures and specs that hold their rows.
    pub fn new() -> Self {
        let limits = Limits {
            body_bytes: REQUEST_BYTES,
            time: Duration::from_secs(REQUEST_SECONDS),
            jobs: std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            queue: WAITING_REQUESTS,
        };
        Self { library: Library::default(), gate: Gate::default(), limits }
    }

    /// Loads a table into memory, for the specs whose `data` is `name`.
    ///
    /// # Errors
    /// When the table can't be read, or another has this name.
    pub fn table(mut self, name: &str, table: &Table) -> Result<Self> {
        self.library.add_table(name, table)?;
        Ok(self)
    }

    /// Offers a theme beside the built-in ones, or in place of the one of this name.
    #[must_use]
    pub fn theme(mut self, name: &str, theme: Theme) -> Self {
        self.library.themes.insert(name.to_owned(), theme);
        self
    }

    /// Offers these strategies in place of the built-in ones.
    #[must_use]
    pub fn strategies(mut self, strategies: Strategies) -> Self {
        self.library.strategies = strategies;
        self
    }

    /// Draws with these fonts, and with these options where a request gives none.
    #[must_use]
    pub fn renderer(mut self, renderer: Renderer) -> Self {
        self.library.renderer = renderer;
        self
    }

    /// Answers only the requests that have `Authorization: Bearer TOKEN`. The page asks for it.
    #[must_use]
    pub fn token(mut self, token: impl Into<String>) -> Self {
        self.gate.token = Some(token.into());
        self
    }

    /// Answers to this host name as well as to loopback's, as is needed behind a proxy.
    #[must_use]
    pub fn allow_host(mut self, name: impl Into<String>) -> Self {
        self.gate.hosts.push(name.into());
        self
    }

    /// The size of a body past which a request gets 413.
    #[must_use]
    pub fn max_body(mut self, bytes: usize) -> Self {
        self.limits.body_bytes = bytes;
        self
    }

    /// The time to send, wait and draw, after which a request gets 408 and its work stops.
    #[must_use]
    pub fn timeout(mut self, time: Duration) -> Self {
        // A longer time would overflow the clock.
        self.limits.time = time.min(Duration::from_secs(u32::MAX.into()));
        self
    }

    /// The charts that are drawn at once. By default, one for each core.
    #[must_use]
    pub fn threads(mut self, threads: NonZeroUsize) -> Self {
        self.limits.jobs = threads.get();
        self
    }

    /// The requests that may wait for their turn. Any more get 503.
    #[must_use]
    pub fn queue(mut self, requests: usize) -> Self {
        self.limits.queue = requests;
        self
    }

    /// Takes the port; port 0 is any free one. On loopback, a request's `Host` must be loopback too.
    ///
    /// # Errors
    /// When the port is in use, or is not ours to take.
    pub fn bind(mut self, address: SocketAddr) -> Result<Listening> {
        let failure = |cause: std::io::Error| {
            Error::new(ErrorKind::Io, format!("can't listen on {address}: {}", cause.kind()))
                .with_help("choose another address or port; port 0 is any free one")
        };
        // One thread does for the sockets, since the workers do all else.
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failure)?;
        let listener = {
            let _within = runtime.enter();
            let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }.map_err(failure)?;
            // A server that is started again gets its port at once. On Windows this would share a port in use.
            socket.set_reuseaddr(cfg!(unix)).map_err(failure)?;
            socket.bind(address).map_err(failure)?;
            socket.listen(CONNECTIONS as u32).map_err(failure)?
        };
        let address = listener.local_addr().map_err(failure)?;
        self.gate.checks_host = address.ip().to_canonical().is_loopback() || !self.gate.hosts.is_empty();
        Ok(Listening { server: self, address, listener, runtime })
    }
}

// By hand, so that no log shows the token.
impl std::fmt::Debug for Server {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Server").finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Listening {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Listening").field("address", &self.address()).finish_non_exhaustive()
    }
}

impl Default for Server {
    fn default() -> Self {
        Self::new()
    }
}

impl Listening {
    /// Its address, with the port that it got.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until the process is interrupted or terminated, and then finishes the requests that have begun.
    /// It blocks, so async code gives it a thread.
    ///
    /// # Errors
    /// When the workers can't be started.
    pub fn run(self) -> Result<()> {
        self.run_until(connections::interrupted())
    }

    /// As [`Listening::run`], until `stop` is ready.
    ///
    /// # Errors
    /// As [`Listening::run`].
    pub fn run_until(self, stop: impl Future<Output = ()>) -> Result<()> {
        let Limits { body_bytes, time, jobs, queue } = self.server.limits;
        // As many bodies as the queue takes can be on their way at once.
        let clients = Clients::new(CONNECTIONS, body_bytes.saturating_mul(jobs.saturating_add(queue)).max(HELD_BYTES));
        let router = routes::router(self.server)?;
        self.runtime.block_on(connections::serve(self.listener, router, clients, time, stop));
        Ok(())
    }
}
