//! Whole-number expressions, with C's precedence.

use crate::Device;
use crate::context::Context;
use crate::error::{Problem, Result, quoted};
use crate::statement::is_name_character;

const MAX_DEPTH: u32 = 64;

/// Each operator with its precedence. Dividing by zero gives zero in IBM's assembler, but here it is an error.
type Operator = (&'static str, u8, fn(i64, i64) -> Option<i64>);
const OPERATORS: [Operator; 9] = [
    ("+", 4, i64::checked_add),
    ("-", 4, i64::checked_sub),
    ("*", 5, i64::checked_mul),
    ("/", 5, i64::checked_div),
    ("%", 5, i64::checked_rem),
    ("<<", 3, |a, b| a.checked_mul(2_i64.checked_pow(b.try_into().ok()?)?)),
    (">>", 3, |a, b| a.checked_shr(b.try_into().ok()?)),
    ("&", 2, |a, b| Some(a & b)),
    ("|", 1, |a, b| Some(a | b)),
];

/// The value of `text`, in which `*` and `$` stand for `here`.
pub(crate) fn evaluate(text: &str, here: i64, context: &mut Context) -> Result<i64> {
    let mut parser = Parser { rest: text, whole: text, here, context, depth: 0 };
    let value = parser.binary(0)?;
    if parser.rest.is_empty() { Ok(value) } else { Err(parser.unexpected("an operator or a comma")) }
}

/// The value of `digits` in `radix`.
pub(crate) fn digits(digits: &str, radix: u32) -> Result<i64> {
    let kind = match radix {
        2 => "binary",
        8 => "octal",
        10 => "decimal",
        _ => "hexadecimal",
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(Problem::at(digits, format!("{} is not a number in {kind}", quoted(digits)))
            .help("numbers are written 255, X'FF', O'377' or B'11111111'"));
    }
    i64::from_str_radix(digits, radix).map_err(|_| Problem::at(digits, "this number is too large"))
}

struct Parser<'t, 'c, 'a> {
    rest: &'t str,
    whole: &'t str,
    here: i64,
    context: &'c mut Context<'a>,
    depth: u32,
}

impl<'t> Parser<'t, '_, '_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&quoted(token))) }
    }

    fn take(&mut self, length: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn word(&mut self) -> &'t str {
        self.take(self.rest.find(|c| !is_name_character(c)).unwrap_or(self.rest.len()))
    }

    fn unexpected(&self, wanted: &str) -> Problem {
        let found = &self.rest[..self.rest.ceil_char_boundary(1)];
        match found {
            "" => Problem::at(self.whole, format!("{wanted} is missing at the end of this operand")),
            "." => Problem::at(found, "numbers are whole").help("round it, or multiply first and divide last"),
            _ => Problem::at(found, format!("expected {wanted}, not {}", quoted(found))),
        }
    }

    fn binary(&mut self, weakest: u8) -> Result<i64> {
        let mut value = self.term()?;
        while let Some(&(token, precedence, apply)) = OPERATORS.iter().find(|entry| self.rest.starts_with(entry.0))
            && precedence > weakest
        {
            let place = self.take(token.len());
            let right = self.binary(precedence)?;
            // Not fatal: a label that is not yet known counts as zero, and the next pass may do better.
            value = apply(value, right).unwrap_or_else(|| {
                let message = if right == 0 { "this divides by zero" } else { "the result is out of range" };
                self.context.report(Problem::at(place, message));
                0
            });
        }
        Ok(value)
    }

    fn term(&mut self) -> Result<i64> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = format!("this expression nests more than {MAX_DEPTH} deep");
            return Err(Problem::at(self.whole, message).help("name its parts with EQU"));
        }
        let value = if self.eat("-") {
            self.term()?.saturating_neg()
        } else if self.eat("+") {
            self.term()?
        } else if self.eat("*") {
            self.here
        } else if self.eat("(") {
            let value = self.binary(0)?;
            self.expect(")")?;
            value
        } else {
            self.atom()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Result<i64> {
        let word = self.word();
        match word {
            "L" if self.eat("'") => {
                let name = self.word();
                Ok(self.context.length_of(name))
            }
            _ if self.rest.starts_with('\'') => self.constant(word),
            "" => Err(self.unexpected("a number or a label")),
            "$" => Ok(self.here),
            "SIN" | "COS" if self.eat("(") => self.circular(if word == "SIN" { libm::sin } else { libm::cos }),
            "BA" | "HA" | "WA" | "DA" if self.context.device == Device::Xds7580 && self.eat("(") => self.resolved(word),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => match word.split_at_checked(2) {
                Some(("0X", rest)) => digits(rest, 16),
                Some(("0O", rest)) => digits(rest, 8),
                Some(("0B", rest)) if !rest.is_empty() => digits(rest, 2),
                // CDC's assemblers mark octal with a B.
                _ => word.strip_suffix('B').map_or_else(|| digits(word, 10), |octal| digits(octal, 8)),
            },
            _ => Ok(self.context.symbol(word)),
        }
    }

    /// `X'…'` and its like.
    fn constant(&mut self, kind: &str) -> Result<i64> {
        let mut length = 0;
        while self.rest[length..].starts_with('\'') {
            let inside = self.rest[length + 1..].find('\'');
            length += 2 + inside.ok_or_else(|| Problem::at(self.rest, "this has no closing quote"))?;
        }
        let text = self.take(length);
        let inside = &text[1..length - 1];
        match kind {
            "X" => digits(inside, 16),
            "O" => digits(inside, 8),
            "B" => digits(inside, 2),
            "C" | "" => match self.context.text(text)? {
                codes if (1..=4).contains(&codes.len()) => Ok(codes.iter().fold(0, |all, &c| all << 8 | i64::from(c))),
                _ => Err(Problem::at(text, "a number holds one to four characters")),
            },
            _ => Err(Problem::at(kind, format!("{} is not a kind of number", quoted(kind))).help("use X, O, B or C")),
        }
    }

    /// The rest of `BA(address)`, which counts a Sigma's word address in bytes, and of its kin.
    fn resolved(&mut self, function: &str) -> Result<i64> {
        let bytes = self.binary(0)?.saturating_mul(4);
        self.expect(")")?;
        Ok(bytes >> ["BA", "HA", "WA"].iter().position(|&known| known == function).unwrap_or(3))
    }

    /// The rest of `SIN(degrees,radius)` or `SIN(steps,radius,steps in a turn)`.
    fn circular(&mut self, function: fn(f64) -> f64) -> Result<i64> {
        let angle = self.binary(0)?;
        self.expect(",").map_err(|problem| problem.help("write SIN(degrees,radius) or COS(degrees,radius)"))?;
        let radius = self.binary(0)?;
        let turn = if self.eat(",") { self.binary(0)?.max(1) } else { 360 };
        self.expect(")")?;
        let exact = function(angle.rem_euclid(turn) as f64 / turn as f64 * std::f64::consts::TAU) * radius as f64;
        // The nudge makes halves, such as SIN(30,5), round alike whatever the platform's last digit.
        Ok((exact * (1.0 + 1e-12)).round() as i64)
    }
}
