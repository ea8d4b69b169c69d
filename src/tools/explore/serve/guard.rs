//! What a request must be like. Any page in the user's browser can send one to a loopback port.

use hyper::StatusCode;
use hyper::header::{CONTENT_TYPE, HOST, ORIGIN};
use hyper::http::request::Parts;

use super::Refusal;

/// `Host` gives away a foreign name that resolves to this computer, and `Origin` a foreign page.
pub fn check_sender(request: &Parts, port: u16) -> Result<(), Refusal> {
    let is_ours = |authority: &str| {
        let (name, given) = authority.split_once(':').unwrap_or((authority, "80"));
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")) && given == port.to_string()
    };
    let all = |name| request.headers.get_all(name).iter().map(|v| v.to_str().unwrap_or_default());
    let is_aimed_here = request.uri.authority().is_none_or(|aim| is_ours(aim.as_str()));
    if !is_aimed_here || all(HOST).count() != 1 || !all(HOST).all(is_ours) {
        let reason = format!("this server answers only to 127.0.0.1:{port} and localhost:{port}");
        return Err(Refusal::new(StatusCode::FORBIDDEN, reason));
    }
    if !all(ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_ours)) {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "this server answers only its own page"));
    }
    Ok(())
}

/// A form cannot send JSON, and a foreign script has to ask first.
pub fn check_content_type(request: &Parts, wanted: &str) -> Result<(), Refusal> {
    let given = request.headers.get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    match given.and_then(|given| given.split(';').next()) {
        Some(given) if given.trim().eq_ignore_ascii_case(wanted) => Ok(()),
        _ => Err(Refusal::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            format!("the content type must be {wanted}"),
        )),
    }
}
