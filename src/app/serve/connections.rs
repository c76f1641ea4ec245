//! Accepts connections, and ends them cleanly. `axum::serve` would bound neither their number nor their silence.

use std::future::{Future, pending};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};

use crate::base::limits::{CONNECTIONS, SILENT_SECONDS};

/// The rest after a failed `accept`, which mostly means that file descriptors ran out.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// Once `stop` is ready, the requests that have begun get `grace` to end.
pub(super) async fn serve(listener: TcpListener, router: Router, grace: Duration, stop: impl Future<Output = ()>) {
    let places = Arc::new(Semaphore::new(CONNECTIONS));
    let (stopping, watcher) = watch::channel(());
    let accept = async {
        while let Ok(place) = Arc::clone(&places).acquire_owned().await {
            let Ok((stream, _)) = listener.accept().await else {
                tokio::time::sleep(ACCEPT_PAUSE).await;
                continue;
            };
            let talk = converse(stream, router.clone(), watcher.clone());
            tokio::spawn(async move {
                talk.await;
                drop(place);
            });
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

async fn converse(stream: TcpStream, router: Router, mut stopping: watch::Receiver<()>) {
    // Without this, the end of an image can wait 40 ms for an acknowledgement.
    stream.set_nodelay(true).ok();
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(Duration::from_secs(SILENT_SECONDS));
    let mut connection = pin!(http.serve_connection(TokioIo::new(stream), TowerToHyperService::new(router)));
    // A connection's failure is its client's: it hung up, or spoke no HTTP.
    tokio::select! {
        _ = connection.as_mut() => return,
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
