//! Accepts connections, and ends them cleanly. `axum::serve` would bound neither their number nor their silence.

use std::future::{Future, pending};
use std::io::ErrorKind;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::http::Request;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::watch;

use super::clients::Clients;
use super::socket::Socket;
use crate::base::limits::{HEAD_BYTES, SILENT_SECONDS};

/// The rest after a failed `accept`, when no connection can be closed to make room.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// Once `stop` is ready, the requests that have begun get `grace` to end.
pub(super) async fn serve(
    listener: TcpListener,
    router: Router,
    clients: Arc<Clients>,
    grace: Duration,
    stop: impl Future<Output = ()>,
) {
    let (stopping, watcher) = watch::channel(());
    let accept = async {
        loop {
            match listener.accept().await {
                Ok((stream, _)) => {
                    tokio::spawn(converse(Socket::new(stream, clients.admit()), router.clone(), watcher.clone()));
                }
                Err(cause) if matches!(cause.kind(), ErrorKind::ConnectionAborted | ErrorKind::ConnectionReset) => {}
                // Any other failure mostly means that file descriptors ran out.
                Err(_) if clients.evict_oldest() => {}
                Err(_) => tokio::time::sleep(ACCEPT_PAUSE).await,
            }
            // The new connection has its turn, and an evicted one closes, before the next comes in.
            tokio::task::yield_now().await;
        }
    };
    tokio::select! {
        biased;
        () = stop => {}
        () = accept => {}
    }
    drop((listener, watcher));
    stopping.send_replace(());
    tokio::time::timeout(grace, stopping.closed()).await.ok();
}

async fn converse(socket: Socket, router: Router, mut stopping: watch::Receiver<()>) {
    let eviction = Arc::clone(&socket.lock().seat.eviction);
    let (io, router) = (TokioIo::new(socket.clone()), TowerToHyperService::new(router));
    let service = service_fn(move |mut request: Request<_>| {
        request.extensions_mut().insert(socket.clone());
        router.call(request)
    });
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(Duration::from_secs(SILENT_SECONDS));
    http.half_close(true).max_buf_size(HEAD_BYTES);
    let mut connection = pin!(http.serve_connection(io, service));
    // A connection's failure is its client's: it hung up, or spoke no HTTP.
    tokio::select! {
        _ = connection.as_mut() => return,
        () = eviction.notified() => return,
        _ = stopping.changed() => connection.as_mut().graceful_shutdown(),
    }
    connection.await.ok();
}

/// Ready on Ctrl-C, or when a supervisor asks the process to end.
pub(super) async fn interrupted() {
    #[cfg(unix)]
    let terminated = async {
        use tokio::signal::unix::{SignalKind, signal};
        signal(SignalKind::terminate()).ok()?.recv().await
    };
    #[cfg(not(unix))]
    let terminated = pending::<Option<()>>();
    tokio::select! {
        Ok(()) = tokio::signal::ctrl_c() => {}
        Some(()) = terminated => {}
        else => pending().await,
    }
}
