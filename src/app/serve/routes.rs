//! The addresses, and what a request passes on its way to a worker: the gate, the queue, and the limits.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{Extension, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use serde_json::json;

use super::content::{Content, Label};
use super::gate::Gate;
use super::library::{Call, Library};
use super::problem::{Problem, json_response};
use super::socket::Socket;
use super::workers::Workers;
use super::{Limits, Server, assets, openapi, page, protocol, render, report};
use crate::app::form::FormData;
use crate::base::error::Result;

/// A probe calls the server by whatever address it has, and the answer tells nothing.
const HEALTH: &str = "/healthz";

/// How long the rest of a refused body is read and thrown away.
const LINGER: Duration = Duration::from_secs(2);

/// Only the page's own files may run or load, whatever a table's text should hold.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; connect-src 'self'; \
                      img-src 'self' blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const SAFEGUARDS: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "no-referrer"),
    (header::CACHE_CONTROL, "no-cache"),
];

/// What a worker makes of a request.
type Work = fn(&Library, &Call) -> Result<Response>;

struct Service {
    library: Arc<Library>,
    gate: Gate,
    limits: Limits,
    workers: Workers,
}

pub(super) fn router(Server { library, gate, limits }: Server) -> Result<Router> {
    let workers = Workers::start(limits.jobs, limits.queue)?;
    let service = Arc::new(Service { library: Arc::new(library), gate, limits, workers });
    let by_worker = |work: Work| {
        move |State(service): State<Arc<Service>>, Extension(socket): Extension<Socket>, request: Request| {
            service.answer(socket, request, work)
        }
    };
    let mut router = Router::new()
        .route("/render", post(by_worker(render::render)))
        .route("/report", post(by_worker(report::report)))
        .route(HEALTH, get(|| async { json_response(&json!({"status": "ok"})) }))
        .route("/openapi.json", get(|| async { openapi::response() }))
        .route("/page/offer", get(by_worker(page::offer)))
        .route("/page/open", post(by_worker(page::open)))
        .route("/page/start", post(by_worker(page::start)))
        .route("/page/form", post(by_worker(page::form)))
        .route("/page/preview", post(by_worker(page::preview)));
    for (path, content) in assets::FILES {
        router = router.route(path, get(move || async move { assets::response(path, content) }));
    }
    let refusal = |status: StatusCode, message: &'static str| {
        let help = "there are `POST /render`, `POST /report`, `GET /healthz`, `GET /openapi.json` and `GET /`";
        move |request: Request| async move { refuse(request, Problem::new(status, message, help)) }
    };
    Ok(router
        .fallback(refusal(StatusCode::NOT_FOUND, "there is nothing at this address"))
        .method_not_allowed_fallback(refusal(StatusCode::METHOD_NOT_ALLOWED, "this address takes another method"))
        .layer(middleware::from_fn_with_state(Arc::clone(&service), safeguard))
        .with_state(service))
}

async fn safeguard(
    State(service): State<Arc<Service>>,
    Extension(socket): Extension<Socket>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match service.check_head(&request) {
        Ok(()) => next.run(request).await,
        Err(problem) => refuse(request, problem),
    };
    response.headers_mut().extend(SAFEGUARDS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    // The answer stays in memory until the client takes it.
    let seat = &mut socket.lock().seat;
    seat.begin_wait();
    seat.hold(usize::try_from(response.body().size_hint().lower()).unwrap_or_default());
    response
}

fn refuse(request: Request, problem: Problem) -> Response {
    let (head, body) = request.into_parts();
    discard(&head, body);
    problem.into_response()
}

/// A client that is cut off while it sends sees a broken pipe, and not our answer.
fn discard(head: &Parts, mut body: Body) {
    if !body.is_end_stream() && !head.headers.contains_key(header::EXPECT) {
        tokio::spawn(tokio::time::timeout(LINGER, async move { while let Some(Ok(_)) = chunk(&mut body).await {} }));
    }
}

impl Service {
    fn check_head(&self, request: &Request) -> Result<(), Problem> {
        let host = protocol::host(request)?;
        if request.uri().path() != HEALTH {
            self.gate.check_host(&host)?;
        }
        protocol::check(request)
    }

    async fn answer(self: Arc<Self>, socket: Socket, request: Request, work: Work) -> Response {
        let (head, mut body) = request.into_parts();
        socket.lock().seat.begin_wait();
        let answer = tokio::time::timeout(self.limits.time, self.attempt(&socket, &head, &mut body, work)).await;
        discard(&head, body);
        let too_slow = |_| {
            let message = format!("the request took more than {} s", self.limits.time.as_secs_f64());
            Err(Problem::new(StatusCode::REQUEST_TIMEOUT, message, "ask for less, or raise the server's --timeout"))
        };
        answer.unwrap_or_else(too_slow).into_response()
    }

    async fn attempt(&self, socket: &Socket, head: &Parts, body: &mut Body, work: Work) -> Result<Response, Problem> {
        self.gate.check_caller(&head.headers)?;
        let label = Label::of(&head.headers)?;
        self.check_size(body.size_hint().lower())?;
        let busy =
            || Problem::new(StatusCode::SERVICE_UNAVAILABLE, "the server's queue is full", "try again in a moment");
        if self.workers.is_full() {
            return Err(busy());
        }
        // The body comes before the place, or clients that are slow to send would fill the queue.
        let bytes = self.read(socket, body).await?;
        let place = self.workers.place().ok_or_else(busy)?;
        socket.lock().seat.end_wait();
        let (library, query) = (Arc::clone(&self.library), FormData::parse(head.uri.query().unwrap_or_default()));
        let job = move || Ok(work(&library, &Call { query, body: Content::new(bytes, &label)? })?);
        tokio::select! {
            answer = place.run(job) => answer.unwrap_or_else(|| {
                let help = "this is a fault in stillplot: please report it, with the request";
                Err(Problem::new(StatusCode::INTERNAL_SERVER_ERROR, "the chart could not be drawn", help))
            }),
            () = socket.abandoned() => Err(Problem::new(StatusCode::REQUEST_TIMEOUT, "the client has gone", "ask again")),
        }
    }

    async fn read(&self, socket: &Socket, body: &mut Body) -> Result<Vec<u8>, Problem> {
        let mut bytes = Vec::new();
        while let Some(chunk) = chunk(body).await {
            let chunk =
                chunk.map_err(|_| Problem::new(StatusCode::BAD_REQUEST, "the body broke off", "send it again"))?;
            self.check_size((bytes.len() + chunk.len()) as u64)?;
            bytes.extend_from_slice(&chunk);
            socket.lock().seat.hold(bytes.len());
        }
        Ok(bytes)
    }

    fn check_size(&self, bytes: u64) -> Result<(), Problem> {
        if bytes <= self.limits.body_bytes as u64 {
            return Ok(());
        }
        let message = format!("the body is larger than {} bytes", self.limits.body_bytes);
        Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, message, "serve the table, or raise the server's --max-body"))
    }
}

async fn chunk(body: &mut Body) -> Option<Result<Bytes, axum::Error>> {
    let frame = poll_fn(|context| Pin::new(&mut *body).poll_frame(context)).await?;
    Some(frame.map(|frame| frame.into_data().unwrap_or_default()))
}
