//! The addresses, and what a request passes on its way to a worker: the gate, the queue, and the limits.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use serde_json::json;

use super::gate::Gate;
use super::library::{Call, Library};
use super::problem::{Problem, json_response};
use super::workers::Workers;
use super::{Limits, Server, assets, page, render};
use crate::app::form::FormData;
use crate::base::error::Result;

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
    let by_worker =
        |work: Work| move |State(service): State<Arc<Service>>, request: Request| service.answer(request, work);
    let mut router = Router::new()
        .route("/render", post(by_worker(render::render)))
        .route("/healthz", get(|| async { json_response(&json!({"status": "ok"})) }))
        .route("/page/offer", get(by_worker(page::offer)))
        .route("/page/open", post(by_worker(page::open)))
        .route("/page/start", post(by_worker(page::start)))
        .route("/page/form", post(by_worker(page::form)))
        .route("/page/preview", post(by_worker(page::preview)));
    for (path, content) in assets::FILES {
        router = router.route(path, get(move || async move { assets::response(path, content) }));
    }
    let refusal = |status: StatusCode, message: &'static str| {
        move || async move { Problem::new(status, message, "there are `POST /render`, `GET /healthz` and `GET /`") }
    };
    Ok(router
        .fallback(refusal(StatusCode::NOT_FOUND, "there is nothing at this address"))
        .method_not_allowed_fallback(refusal(StatusCode::METHOD_NOT_ALLOWED, "this address takes another method"))
        .layer(middleware::from_fn_with_state(Arc::clone(&service), safeguard))
        .with_state(service))
}

async fn safeguard(State(service): State<Arc<Service>>, request: Request, next: Next) -> Response {
    let verdict = service.gate.check_host(request.headers());
    let mut response = match verdict {
        Ok(()) => next.run(request).await,
        Err(problem) => problem.into_response(),
    };
    response.headers_mut().extend(SAFEGUARDS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

impl Service {
    async fn answer(self: Arc<Self>, request: Request, work: Work) -> Response {
        let (head, mut body) = request.into_parts();
        let answer = tokio::time::timeout(self.limits.time, self.attempt(&head, &mut body, work)).await;
        // A client that is cut off while it sends sees a broken pipe, and not our answer.
        if !body.is_end_stream() && !head.headers.contains_key(header::EXPECT) {
            tokio::spawn(tokio::time::timeout(
                LINGER,
                async move { while let Some(Ok(_)) = chunk(&mut body).await {} },
            ));
        }
        let too_slow = |_| {
            let message = format!("the request took more than {} s", self.limits.time.as_secs_f64());
            Err(Problem::new(StatusCode::REQUEST_TIMEOUT, message, "ask for less, or raise the server's --timeout"))
        };
        answer.unwrap_or_else(too_slow).into_response()
    }

    async fn attempt(&self, head: &Parts, body: &mut Body, work: Work) -> Result<Response, Problem> {
        self.gate.check_caller(&head.headers)?;
        self.check_size(body.size_hint().lower())?;
        // The place comes before the body, so that the queue bounds the memory too.
        let place = self.workers.place().ok_or_else(|| {
            Problem::new(StatusCode::SERVICE_UNAVAILABLE, "the server's queue is full", "try again in a moment")
        })?;
        let is_form = |kind: &HeaderValue| kind.as_bytes().starts_with(b"application/x-www-form-urlencoded");
        let call = Call {
            query: FormData::parse(head.uri.query().unwrap_or_default()),
            says_form: head.headers.get(header::CONTENT_TYPE).is_some_and(is_form),
            body: self.read(body).await?,
        };
        let library = Arc::clone(&self.library);
        let answer = place.run(move || work(&library, &call)).await.ok_or_else(|| {
            let help = "this is a fault in stillplot: please report it, with the request";
            Problem::new(StatusCode::INTERNAL_SERVER_ERROR, "the chart could not be drawn", help)
        })?;
        Ok(answer?)
    }

    async fn read(&self, body: &mut Body) -> Result<Vec<u8>, Problem> {
        let mut bytes = Vec::new();
        while let Some(chunk) = chunk(body).await {
            let chunk =
                chunk.map_err(|_| Problem::new(StatusCode::BAD_REQUEST, "the body broke off", "send it again"))?;
            self.check_size((bytes.len() + chunk.len()) as u64)?;
            bytes.extend_from_slice(&chunk);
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
