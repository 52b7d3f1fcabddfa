//! Keeps other sites out. Any page in the user's browser can send requests to loopback, and can make its own
//! name point there.

use hyper::Request;
use hyper::header::{CONTENT_TYPE, HOST, ORIGIN};

/// The reason to refuse a request, if there is one.
pub fn refusal<B>(request: &Request<B>) -> Option<&'static str> {
    let headers = request.headers();
    let value = |name: &str| {
        headers
            .get(name)
            .map(|value| value.to_str().unwrap_or_default())
    };
    let host = value(HOST.as_str()).unwrap_or_default();
    // Through `ssh -L` or a container, the browser uses another port than the server has. So only the name is checked.
    let is_own = |host: &str| {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port.parse::<u16>().is_ok()
    };
    let has_other_target = request.uri().authority().is_some_and(|own| own != host);
    if !is_own(host) || has_other_target || headers.get_all(HOST).iter().count() > 1 {
        return Some("this server answers only to 127.0.0.1 and localhost");
    }
    let has_other_origin =
        value(ORIGIN.as_str()).is_some_and(|own| own != format!("http://{host}"));
    let is_from_elsewhere = matches!(value("sec-fetch-site"), Some("cross-site" | "same-site"));
    // A link on another site may lead to the page, which shows that site nothing.
    let is_link = request.uri().path() == "/" && value("sec-fetch-mode") == Some("navigate");
    if has_other_origin || is_from_elsewhere && !is_link {
        return Some("this server answers only its own page");
    }
    // A form cannot send this type, and a script on another site cannot without asking first.
    let is_json =
        value(CONTENT_TYPE.as_str()).is_some_and(|own| own.starts_with("application/json"));
    (request.method() == "POST" && !is_json).then_some("the body must be JSON")
}
