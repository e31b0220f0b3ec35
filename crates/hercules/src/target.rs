//! The arguments of a device line.

use std::fmt;

const CONSOLES: u8 = 4;

/// Which 2250 a device stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub(crate) host: String,
    pub(crate) port: u16,
    pub(crate) console: u8,
}

impl Target {
    pub(crate) const USAGE: &str = "write the line as in \"00E0 2250 127.0.0.1:2250 0\"";

    /// Reads `HOST:PORT [CONSOLE]`.
    pub(crate) fn parse(arguments: &[impl AsRef<str>]) -> Result<Self, String> {
        let (address, console) = match arguments {
            [] => return Err("HOST:PORT is missing".into()),
            [address] => (address.as_ref(), "0"),
            [address, console] => (address.as_ref(), console.as_ref()),
            [_, _, extra, ..] => return Err(format!("{:?} is one argument too many", extra.as_ref())),
        };
        let parts = address.rsplit_once(':').filter(|(host, _)| !host.is_empty());
        let (host, port) = parts.ok_or_else(|| format!("{address:?} is not HOST:PORT"))?;
        Ok(Self {
            host: host.trim_matches(['[', ']']).into(),
            port: port.parse().ok().filter(|&port| port > 0).ok_or(format!("the port {port:?} is not 1 to 65535"))?,
            console: (console.parse().ok().filter(|&console| console < CONSOLES))
                .ok_or(format!("the console {console:?} is not 0 to {}", CONSOLES - 1))?,
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { host, port, console } = self;
        let (open, close) = if host.contains(':') { ("[", "]") } else { ("", "") };
        write!(f, "{open}{host}{close}:{port} console {console}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_names_a_host_a_port_and_perhaps_a_console() {
        assert_eq!(Target::parse(&["localhost:2250"]).unwrap().to_string(), "localhost:2250 console 0");
        assert_eq!(Target::parse(&["[::1]:9", "3"]), Ok(Target { host: "::1".into(), port: 9, console: 3 }));
    }

    #[test]
    fn a_mistake_is_named() {
        for (arguments, cause) in [
            (&[][..], "missing"),
            (&["2250"], "not HOST:PORT"),
            (&[":2250"], "not HOST:PORT"),
            (&["localhost:0"], "port"),
            (&["localhost:65536"], "port"),
            (&["localhost:1", "4"], "console"),
            (&["localhost:1", "0", "x"], "too many"),
        ] {
            assert!(Target::parse(arguments).unwrap_err().contains(cause), "{arguments:?}");
        }
    }
}
