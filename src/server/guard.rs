//! Keeps other web pages, and off loopback other people, away from the machines.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::str::FromStr;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use subtle::ConstantTimeEq;

use crate::tell;

const POLICY: &str = "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; base-uri 'none'; \
                      form-action 'self'; frame-ancestors 'self'";
/// The one page that another origin may put in a frame.
pub(super) const EMBED: &str = "/embed";
const FORWARDED_HOST: HeaderName = HeaderName::from_static("x-forwarded-host");
/// A kiosk runs for months.
const COOKIE_SECONDS: u32 = 400 * 24 * 3600;

/// A scheme, host and port that the page may be reached under.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    secure: bool,
    host: String,
    port: u16,
}

impl FromStr for Origin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write it like https://museum.example or http://name:2250";
        let uri: Uri = text.to_ascii_lowercase().parse().map_err(|_| FORM)?;
        let secure = match uri.scheme_str() {
            Some("http") => false,
            Some("https") => true,
            _ => return Err(FORM),
        };
        let port = uri.port_u16().unwrap_or(if secure { 443 } else { 80 });
        Ok(Self { secure, host: uri.host().ok_or(FORM)?.to_owned(), port })
    }
}

impl Origin {
    /// As a content security policy has it.
    fn source(&self) -> String {
        format!("http{}://{}:{}", if self.secure { "s" } else { "" }, self.host, self.port)
    }
}

/// A host may have characters that would end a policy's list, or widen it.
pub(super) fn parse_embedder(text: &str) -> Result<Origin, &'static str> {
    let origin: Origin = text.parse()?;
    let is_plain = origin.host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-.".contains(&byte));
    is_plain.then_some(origin).ok_or("its host is a name or an IPv4 address, with no wildcard")
}

pub(super) fn parse_token(text: &str) -> Result<String, &'static str> {
    let plain = text.len() >= 12 && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    plain.then(|| text.to_owned()).ok_or("a token is at least 12 letters, digits, hyphens or underscores")
}

#[derive(Debug)]
pub(super) struct Guard {
    address: SocketAddr,
    token: Option<String>,
    origins: Vec<Origin>,
    /// The content security policy of [`EMBED`].
    embed_policy: HeaderValue,
}

type Refusal = (StatusCode, &'static str);

impl Guard {
    pub(super) fn new(address: SocketAddr, mut token: Option<String>, origins: Vec<Origin>) -> Result<Self> {
        if token.is_none() && !address.ip().is_loopback() {
            let mut bytes = [0; 16];
            getrandom::fill(&mut bytes).map_err(|cause| anyhow!("cannot make a token: {cause}"))?;
            token = Some(hex::encode(bytes));
        }
        Ok(Self { address, token, origins, embed_policy: HeaderValue::from_static(POLICY) })
    }

    /// Lets pages of these origins put [`EMBED`] in a frame.
    pub(super) fn embedded_by(self, origins: &[Origin]) -> Self {
        if self.token.is_some() && !origins.is_empty() {
            tell("warning: this server needs a token, and a browser sends none from another site's frame");
        }
        let policy = origins.iter().fold(POLICY.to_owned(), |policy, origin| format!("{policy} {}", origin.source()));
        Self { embed_policy: policy.try_into().expect("an embedder's host is plain"), ..self }
    }

    /// The address of the gallery, or of this machine's console.
    pub(super) fn url(&self, machine: Option<&str>) -> String {
        let mut address = self.address;
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        let query =
            [machine.map(|name| format!("machine={name}")), self.token.as_ref().map(|token| format!("token={token}"))];
        let query = query.into_iter().flatten().collect::<Vec<_>>().join("&");
        let (path, mark) = (machine.map_or("", |_| "console"), if query.is_empty() { "" } else { "?" });
        format!("http://{address}/{path}{mark}{query}")
    }

    fn check(&self, headers: &HeaderMap, uri: &Uri) -> Result<(), Refusal> {
        let host = text(headers, header::HOST).and_then(authority);
        let host = host.filter(|host| self.is_own(host.host())).ok_or((
            StatusCode::FORBIDDEN,
            "This server does not answer to that host name. To allow it, start lightpen with --origin.",
        ))?;
        if headers.contains_key(header::ORIGIN) {
            let origin = text(headers, header::ORIGIN).and_then(|origin| origin.parse::<Origin>().ok());
            // A proxy may have put our own name in `Host`. No page of another origin can set this header.
            let host = text(headers, FORWARDED_HOST).and_then(authority).unwrap_or(host);
            let same = |origin: &Origin| {
                let usual_port = if origin.secure { 443 } else { 80 };
                origin.host == host.host() && origin.port == host.port_u16().unwrap_or(usual_port)
            };
            origin.filter(|origin| same(origin) || self.origins.contains(origin)).ok_or((
                StatusCode::FORBIDDEN,
                "This server does not answer pages from that origin. To allow it, start lightpen with --origin.",
            ))?;
        }
        let cookies = headers.get_all(header::COOKIE).iter().filter_map(|cookies| cookies.to_str().ok());
        let cookie = self.cookie_name();
        let remembered = cookies.flat_map(|cookies| values(cookies, ';', &cookie)).any(|token| self.is_token(token));
        if self.token.is_some() && !remembered && !self.has_token(uri) {
            return Err((StatusCode::UNAUTHORIZED, "This server needs its token. Use the whole URL that it printed."));
        }
        Ok(())
    }

    /// Anyone can point a name of theirs at this computer, but an address is what it is.
    fn is_own(&self, host: &str) -> bool {
        let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
        host == "localhost"
            || address.is_ok_and(|address| address.is_loopback() || !self.address.ip().is_loopback())
            || self.origins.iter().any(|origin| origin.host == host)
    }

    fn has_token(&self, uri: &Uri) -> bool {
        values(uri.query().unwrap_or_default(), '&', "token").any(|token| self.is_token(token))
    }

    fn is_token(&self, offered: &str) -> bool {
        self.token.as_ref().is_some_and(|token| token.as_bytes().ct_eq(offered.as_bytes()).into())
    }

    /// Browsers share cookies between the ports of a host.
    fn cookie_name(&self) -> String {
        format!("lightpen-{}", self.address.port())
    }
}

fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

fn authority(host: &str) -> Option<Authority> {
    host.to_ascii_lowercase().parse().ok()
}

/// The values that `name` has in a list of `name=value`.
fn values<'a>(list: &'a str, separator: char, name: &'a str) -> impl Iterator<Item = &'a str> {
    list.split(separator).filter_map(move |pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
}

/// Stands before every route.
pub(super) async fn stand(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let token = guard.token.as_ref().filter(|_| guard.has_token(request.uri()));
    let policy =
        if request.uri().path() == EMBED { guard.embed_policy.clone() } else { HeaderValue::from_static(POLICY) };
    let mut response = match guard.check(request.headers(), request.uri()) {
        Ok(()) => next.run(request).await,
        Err(refusal) => return refusal.into_response(),
    };
    let headers = response.headers_mut();
    headers.insert(header::CONTENT_SECURITY_POLICY, policy);
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.insert(header::REFERRER_POLICY, HeaderValue::from_static("same-origin"));
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-cache"));
    // With no path, the cookie is for the page's own folder, whatever prefix a proxy has given that.
    let cookie =
        token.map(|token| format!("{}={token}; Max-Age={COOKIE_SECONDS}; HttpOnly; SameSite=Lax", guard.cookie_name()));
    headers.extend(cookie.and_then(|cookie| Some((header::SET_COOKIE, HeaderValue::try_from(cookie).ok()?))));
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    fn status(guard: &Guard, path: &str, headers: &[(HeaderName, &str)]) -> u16 {
        let headers = headers.iter().map(|(name, value)| (name.clone(), value.parse().unwrap())).collect();
        guard.check(&headers, &path.parse().unwrap()).map_or_else(|(status, _)| status.as_u16(), |()| 200)
    }

    #[test]
    fn off_loopback_it_makes_a_token_and_needs_it() {
        let new = || Guard::new("0.0.0.0:2250".parse().unwrap(), None, Vec::new()).unwrap();
        let guard = new();
        let url = guard.url(None);
        let token = url.strip_prefix("http://127.0.0.1:2250/?token=").unwrap();
        assert_eq!(token.len(), 32);
        assert_ne!(url, new().url(None));

        let host = (header::HOST, "192.0.2.7:2250");
        assert_eq!(status(&guard, "/", std::slice::from_ref(&host)), 401);
        assert_eq!(status(&guard, "/", &[(header::HOST, "localhost:2250")]), 401);
        assert_eq!(status(&guard, "/?token=", std::slice::from_ref(&host)), 401);
        assert_eq!(status(&guard, &format!("/?token={}", &token[1..]), std::slice::from_ref(&host)), 401);
        assert_eq!(status(&guard, &format!("/?token={token}"), std::slice::from_ref(&host)), 200);
        assert_eq!(status(&guard, "/ws", &[host, (header::COOKIE, &format!("a=b; lightpen-2250={token}"))]), 200);
        assert_eq!(status(&guard, &format!("/?token={token}"), &[(header::HOST, "other.example")]), 403);
    }
}
