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
use serde_json::Value;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::engine::Engine;
use super::guard;
use super::project::{MAX_TEXT, Project};
use super::question::Question;
use crate::show::html::markup;

/// Two texts at their limit, with room for escapes.
const MAX_BODY: usize = 4 * MAX_TEXT;
const MAX_HEAD: usize = 32 << 10;
const MAX_CONNECTIONS: usize = 64;
/// For a request to arrive, and for its answer.
const PATIENCE: Duration = Duration::from_secs(30);

/// The page runs only its own script, and loads nothing from elsewhere. Diagrams have widths in attributes.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
                      connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const SCRIPTS: [(&str, &str); 5] = [
    ("/main.js", include_str!("page/main.js")),
    ("/dom.js", include_str!("page/dom.js")),
    ("/editor.js", include_str!("page/editor.js")),
    ("/trace.js", include_str!("page/trace.js")),
    ("/tree.js", include_str!("page/tree.js")),
];

type Reply = Response<Full<Bytes>>;
type Refusal = (StatusCode, String);

struct Site {
    port: u16,
    project: Arc<Project>,
    engine: Engine,
}

/// Returns only if the server cannot start.
pub fn serve(listener: std::net::TcpListener, project: Project) -> io::Result<()> {
    let project = Arc::new(project);
    let site = Arc::new(Site {
        port: listener.local_addr()?.port(),
        engine: Engine::start(Arc::clone(&project))?,
        project,
    });
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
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
        if let Some(reason) = guard::refusal(&request, self.port) {
            return Err((StatusCode::FORBIDDEN, reason.into()));
        }
        let conflict = |message| (StatusCode::CONFLICT, message);
        let answer = match (request.method().as_str(), request.uri().path()) {
            ("GET", "/") => {
                return Ok(reply(
                    "text/html; charset=utf-8",
                    include_str!("page/index.html"),
                ));
            }
            ("GET", "/style.css") => {
                let style = markup::style() + include_str!("page/style.css");
                return Ok(reply("text/css; charset=utf-8", style));
            }
            ("GET", "/start") => self.project.start().map_err(conflict)?,
            ("POST", "/save") => self.project.save(&body(request).await?).map_err(conflict)?,
            ("POST", "/view") => {
                let question = Question::read(&body(request).await?);
                let question = question.map_err(|message| (StatusCode::BAD_REQUEST, message))?;
                let answer = self.engine.ask(question).await;
                answer.map_err(|message| (StatusCode::SERVICE_UNAVAILABLE, message.into()))?
            }
            (method, path) => {
                let script = SCRIPTS
                    .iter()
                    .find(|(own, _)| method == "GET" && *own == path);
                let (_, script) =
                    script.ok_or((StatusCode::NOT_FOUND, "there is no such page".into()))?;
                return Ok(reply("text/javascript; charset=utf-8", *script));
            }
        };
        Ok(reply("application/json", answer.to_string()))
    }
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
