//! Takes connections, and reads one request from each within bounds of size and time.

use std::convert::Infallible;
use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full};
use hyper::body::{Body, Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpStream;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::{Refusal, Site};

/// How long a client may take over its headers, over its body, and over the answer.
const PATIENCE: Duration = Duration::from_secs(5);

const MOST_CONNECTIONS: usize = 128;
const MOST_HEADER_BYTES: usize = 64 << 10;
const MOST_BODY_BYTES: usize = 256 << 10;

/// Goes on for good. An answer takes at most `time_limit` to make.
pub fn serve(listener: TcpListener, site: Site, time_limit: Duration) -> io::Result<()> {
    let (site, room) = (Arc::new(site), Arc::new(Semaphore::new(MOST_CONNECTIONS)));
    let lifetime = time_limit.saturating_add(3 * PATIENCE);
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        while let Ok(place) = Arc::clone(&room).acquire_owned().await {
            let Ok((stream, _)) = listener.accept().await else {
                // The process may be out of descriptors until another connection ends.
                sleep(Duration::from_millis(100)).await;
                continue;
            };
            let exchange = timeout(lifetime, exchange(stream, Arc::clone(&site)));
            // A broken connection is the client's affair alone.
            tokio::spawn(async move { drop((exchange.await, place)) });
        }
        Ok(())
    })
}

async fn exchange(stream: TcpStream, site: Arc<Site>) -> hyper::Result<()> {
    let service = service_fn(|request| respond(request, Arc::clone(&site)));
    http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(PATIENCE)
        .max_buf_size(MOST_HEADER_BYTES)
        .keep_alive(false)
        .half_close(true)
        .serve_connection(TokioIo::new(stream), service)
        .await
}

async fn respond(
    request: Request<Incoming>,
    site: Arc<Site>,
) -> Result<Response<Full<Bytes>>, Infallible> {
    let (head, body) = request.into_parts();
    let body = read(body).await;
    let answer = tokio::task::spawn_blocking(move || site.answer(&head, body)).await;
    let lost = |_| Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "the answer was lost"));
    Ok(super::response(answer.unwrap_or_else(lost)).map(Full::from))
}

async fn read(mut body: Incoming) -> Result<Vec<u8>, Refusal> {
    let is_announced_large = body.size_hint().lower() > MOST_BODY_BYTES as u64;
    let mut bytes = Vec::new();
    let reading = async {
        while let Some(frame) = body.frame().await {
            // The rest is read and dropped: a client that is still sending would miss the answer.
            if let Some(data) = frame?.data_ref().filter(|_| bytes.len() <= MOST_BODY_BYTES) {
                bytes.extend_from_slice(data);
            }
        }
        hyper::Result::Ok(())
    };
    match timeout(PATIENCE, reading).await {
        _ if is_announced_large || bytes.len() > MOST_BODY_BYTES => {
            let reason = format!("the editor takes at most {} KB", MOST_BODY_BYTES >> 10);
            Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, reason))
        }
        Err(_) => Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request is too slow")),
        Ok(Err(error)) => Err(Refusal::new(StatusCode::BAD_REQUEST, error.to_string())),
        Ok(Ok(())) => Ok(bytes),
    }
}
