//! What a request must be like. Any page in the user's browser can send one to a loopback port.

use std::io::Read;
use std::time::{Duration, Instant};

use oxhttp::model::header::{CONNECTION, CONTENT_TYPE, HOST, ORIGIN};
use oxhttp::model::{Body, HeaderValue, Request, StatusCode};

use super::Refusal;

/// How long a client may be silent, and how long it may take over a body.
pub const PATIENCE: Duration = Duration::from_secs(5);

const MOST_BODY_BYTES: usize = 256 << 10;

/// `Host` gives away a foreign name that resolves to this computer, and `Origin` a foreign page.
pub fn check_sender(request: &Request<Body>, port: u16) -> Result<(), Refusal> {
    let is_ours = |authority: &str| {
        let (name, given) = authority.split_once(':').unwrap_or((authority, "80"));
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")) && given == port.to_string()
    };
    let all = |name| request.headers().get_all(name).iter().map(|v| v.to_str().unwrap_or_default());
    let is_aimed_here = request.uri().authority().is_some_and(|aim| is_ours(aim.as_str()));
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
pub fn check_content_type(request: &Request<Body>, wanted: &str) -> Result<(), Refusal> {
    let given = request.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    match given.and_then(|given| given.split(';').next()) {
        Some(given) if given.trim().eq_ignore_ascii_case(wanted) => Ok(()),
        _ => Err(Refusal::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            format!("the content type must be {wanted}"),
        )),
    }
}

/// Takes the body out of the request, or the HTTP library would wait for its end without a limit.
pub fn take_body(request: &mut Request<Body>) -> Result<Vec<u8>, Refusal> {
    let body = read(std::mem::replace(request.body_mut(), Body::empty()));
    if body.is_err() {
        request.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    }
    body
}

fn read(mut body: Body) -> Result<Vec<u8>, Refusal> {
    let too_large = || {
        let reason = format!("the editor takes at most {} KB", MOST_BODY_BYTES >> 10);
        Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, reason)
    };
    let is_announced_large = body.len().is_some_and(|length| length > MOST_BODY_BYTES as u64);
    let (start, mut bytes, mut chunk) = (Instant::now(), Vec::new(), [0; 8192]);
    let failure = loop {
        match body.read(&mut chunk) {
            Ok(0) => break None,
            _ if start.elapsed() >= PATIENCE => {
                break Some(Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request is too slow"));
            }
            // The rest is read and dropped: a client that is still sending would miss the answer.
            Ok(_) if bytes.len() > MOST_BODY_BYTES => {}
            Ok(count) => bytes.extend(&chunk[..count]),
            Err(error) => break Some(Refusal::new(StatusCode::BAD_REQUEST, error.to_string())),
        }
    };
    if is_announced_large || bytes.len() > MOST_BODY_BYTES {
        return Err(too_large());
    }
    failure.map_or(Ok(bytes), Err)
}
