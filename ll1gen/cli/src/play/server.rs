//! The playground's HTTP server.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt as _, Full, Limited};
use hyper::body::{Body as _, Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use ll1gen::tooling::STACK_SIZE;
use serde_json::Value;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::colours::{self, LastParser};
use super::engine::{BUG, Engine};
use super::project::{MAX_TEXT, Project};
use super::question::{self, Panel, Question, Wish};
use super::{guard, page};

/// Two texts at their limit, with room for escapes.
const MAX_BODY: usize = 4 * MAX_TEXT;
const MAX_HEAD: usize = 32 << 10;
const MAX_CONNECTIONS: usize = 64;
/// One for the grammar, and one for the input.
const COLOURING_THREADS: usize = 2;
/// For a request to arrive, and for its answer.
const PATIENCE: Duration = Duration::from_secs(30);

/// The page runs only its own script, and loads nothing from elsewhere. Diagrams have widths in attributes.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
                      connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

type Reply = Response<Full<Bytes>>;
type Refusal = (StatusCode, String);

struct Site {
    last_parser: Arc<LastParser>,
    project: Arc<Project>,
    engine: Engine,
}

/// Returns only if the server cannot start.
pub fn serve(listener: std::net::TcpListener, project: Project) -> io::Result<()> {
    let project = Arc::new(project);
    let last_parser = Arc::default();
    let site = Arc::new(Site {
        engine: Engine::start(Arc::clone(&project), Arc::clone(&last_parser))?,
        last_parser,
        project,
    });
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(COLOURING_THREADS)
        .thread_stack_size(STACK_SIZE)
        .build()?;
    runtime.block_on(async {
        let listener = TcpListener::from_std(listener)?;
        let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
        loop {
            let place = Arc::clone(&places)
                .acquire_owned()
                .await
                .map_err(io::Error::other)?;
            let Ok((stream, _)) = listener.accept().await else {
                // The process may be out of file handles, which waiting can mend.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let site = Arc::clone(&site);
            tokio::spawn(async move {
                let service = service_fn(|request| site.reply(request));
                let mut builder = http1::Builder::new();
                builder
                    .timer(TokioTimer::new())
                    .header_read_timeout(PATIENCE)
                    .max_buf_size(MAX_HEAD);
                // A connection that fails concerns only its own client.
                drop(
                    builder
                        .serve_connection(TokioIo::new(stream), service)
                        .await,
                );
                drop(place);
            });
        }
    })
}

impl Site {
    async fn reply(&self, request: Request<Incoming>) -> Result<Reply, Infallible> {
        let late = (
            StatusCode::SERVICE_UNAVAILABLE,
            format!("this takes more than {} seconds", PATIENCE.as_secs()),
        );
        let outcome = timeout(PATIENCE, self.route(request))
            .await
            .unwrap_or(Err(late));
        Ok(outcome.unwrap_or_else(|(status, message)| {
            let mut refusal = reply("text/plain; charset=utf-8", message);
            *refusal.status_mut() = status;
            refusal
        }))
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Reply, Refusal> {
        if let Some(reason) = guard::refusal(&request) {
            return Err((StatusCode::FORBIDDEN, reason.into()));
        }
        let path = request.uri().path().to_string();
        let answer = match (request.method().as_str(), path.as_str()) {
            ("GET", "/start") => self.project.start().map_err(conflict)?,
            ("GET", path) => {
                let (content_type, content) = page::file(path).ok_or_else(not_found)?;
                return Ok(reply(content_type, content));
            }
            ("POST", path) => self.post(path, body(request).await?).await?,
            _ => return Err(not_found()),
        };
        Ok(reply("application/json", answer.to_string()))
    }

    async fn post(&self, path: &str, body: Value) -> Result<Value, Refusal> {
        let malformed = |message| (StatusCode::BAD_REQUEST, message);
        let unavailable = |message: &str| (StatusCode::SERVICE_UNAVAILABLE, message.to_string());
        let wish = match path {
            "/save" => return self.project.save(&body).map_err(conflict),
            "/colours" => {
                let last_parser = Arc::clone(&self.last_parser);
                let work =
                    tokio::task::spawn_blocking(move || colours::answer(&body, &last_parser));
                let answer = work.await.map_err(|_| unavailable(BUG))?;
                return answer.map_err(malformed);
            }
            "/view" => Wish::View,
            "/panel" => Wish::Panel(Panel::read(&body).map_err(malformed)?),
            "/cases" => Wish::Cases,
            "/keep" => Wish::Keep(question::text(&body, "name").map_err(malformed)?),
            _ => return Err(not_found()),
        };
        let question = Question::read(&body, wish).map_err(malformed)?;
        let answer = self.engine.ask(question).await.map_err(unavailable)?;
        answer.map_err(conflict)
    }
}

fn conflict(message: String) -> Refusal {
    (StatusCode::CONFLICT, message)
}

fn not_found() -> Refusal {
    (StatusCode::NOT_FOUND, "there is no such page".into())
}

async fn body(request: Request<Incoming>) -> Result<Value, Refusal> {
    let too_large = || {
        (
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("a request may have {MAX_BODY} bytes at most"),
        )
    };
    if request.body().size_hint().lower() > MAX_BODY as u64 {
        return Err(too_large());
    }
    let collected = Limited::new(request.into_body(), MAX_BODY).collect().await;
    let bytes = collected.map_err(|_| too_large())?.to_bytes();
    serde_json::from_slice(&bytes).map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))
}

fn reply(content_type: &'static str, content: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(content.into()));
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "same-origin"),
    ];
    for (name, value) in headers {
        reply
            .headers_mut()
            .insert(name, HeaderValue::from_static(value));
    }
    reply
}
