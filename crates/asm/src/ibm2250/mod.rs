//! IBM's order macros (Graphic Programming Services, form C27-6909), and the part of its assembler that decks of them use.

mod constant;
pub(crate) mod deck;
mod disassembler;

use ibm2250::{Absolute, Increment, Order, Size, charset};

use crate::context::Context;
use crate::dialect::Dialect;
use crate::error::{Problem, Result, quoted};
use crate::listing::Listing;
use crate::statement::Statement;
use crate::{Image, expression};

#[rustfmt::skip]
const OPERATIONS: &[&str] = &[
    "GEPM", "GEVM", "GEPI2", "GEVI2", "GECF", "GECP", "GECV", "GNOP2", "GEOS", "GSRT", "GDRD", "GESD", "GDPD", "GENSD",
    "GPDI", "GNOP4", "GSXY", "GTDD", "GTND", "GTRU", "GMVA", "GMVD",
    "GDV", "GTXT", "GCNL", "GCNOP", "GDCDS", "DC", "DS", "GINIT", "GBFLM", "GSBPOS", "CURSOR",
    // These concern the listing, the linker or the macros' own counters, and store nothing.
    "GIBLC", "GSBLC", "GBPST", "GBPOS", "GBINF", "GODEL", "SPACE", "EJECT", "TITLE", "PRINT", "ISEQ", "START", "CSECT",
    "ENTRY", "EXTRN", "USING", "DROP", "LTORG",
];

/// The first of those.
const ORDERS: &[&str] = OPERATIONS.split_at(22).0;

/// The macros count in the film units' grid, four to a raster unit.
const FINE: i64 = 4;
const GRID: i64 = 4096;

#[derive(Default)]
pub(crate) struct Ibm2250 {
    /// Whether the last graphic order in the source was incremental.
    incremental: bool,
    /// The size of the last character order.
    size: Size,
    /// Where the statements so far leave the beam, in 4096ths.
    beam: [i64; 2],
}

impl Dialect for Ibm2250 {
    fn operations(&self) -> &'static [&'static str] {
        OPERATIONS
    }

    fn character_set(&self) -> fn(char) -> Option<u8> {
        charset::encode
    }

    fn statement(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        match statement.operation {
            "GDV" => self.vector(statement, context)?,
            "GTXT" => {
                let [text, _] = statement.take(1, "'text'")?;
                self.characters(context.text(text)?, context);
            }
            "GCNL" => self.characters(vec![charset::NEW_LINE; count(statement, context)?], context),
            "GCNOP" if statement.operands()? == ["C"] => {
                self.characters(vec![charset::NULL; context.location() as usize % 2], context);
            }
            "GCNOP" => self.characters(vec![charset::NULL; count(statement, context)?], context),
            "GDCDS" => constant::gdcds(statement, context)?,
            "DC" | "DS" => constant::define(statement, context)?,
            "GINIT" | "GBFLM" => self.initialize(statement, context)?,
            "GSBPOS" => {
                if let Ok(&[x, y]) = statement.operands() {
                    self.set_beam([x, y], context)?;
                }
            }
            "GBPST" if statement.operands().is_ok_and(|operands| operands.iter().any(|it| it.contains('='))) => {
                self.set_beam(statement.take_with::<0, 2>(0, "BPX=x,BPY=y", ["BPX", "BPY"])?.1, context)?;
            }
            "CURSOR" => {
                let [address] = statement.take(0, "address")?;
                let address = context.address(if address.is_empty() { "*" } else { address })?;
                context.cursors.push(address);
            }
            _ => self.order(statement, context)?,
        }
        Ok(())
    }

    fn disassemble(&self, image: &Image, listing: &mut Listing) {
        disassembler::disassemble(image, listing);
    }
}

impl Ibm2250 {
    fn order(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        let field = i64::from(context.location()) + i64::from(context.location() % 2) + 2;
        let mut target = |required| address(statement.take::<1>(required, "address")?[0], field, context);
        let order = match statement.operation {
            "GEPM" => Order::Gepm,
            "GEVM" => Order::Gevm,
            "GEPI2" => Order::Gepi2,
            "GEVI2" => Order::Gevi2,
            "GECF" => Order::Gecf(size(statement)?),
            "GECP" => Order::Gecp(size(statement)?),
            "GECV" if statement.operands()?.first().is_some_and(|size| size.starts_with('S')) => Order::GecvSmall,
            "GECV" => Order::Gecv(size(statement)?),
            "GNOP2" => Order::Gnop2,
            "GEOS" => Order::Geos,
            "GSRT" => Order::Gsrt,
            "GDRD" => Order::Gdrd,
            "GESD" => Order::Gesd,
            "GDPD" => Order::Gdpd,
            "GENSD" => Order::Gensd,
            "GPDI" => Order::Gpdi,
            "GNOP4" => Order::Gnop4(target(0)?),
            "GSXY" => Order::Gsxy(target(1)?),
            "GTDD" => Order::Gtdd(target(1)?),
            "GTND" => Order::Gtnd(target(1)?),
            "GTRU" => Order::Gtru(target(1)?),
            "GMVA" | "GMVD" => move_immediate(statement, field, context)?,
            _ => return Ok(()),
        };
        match order {
            Order::Gepm | Order::Gevm => self.incremental = false,
            Order::Gepi2 | Order::Gevi2 => self.incremental = true,
            Order::Gecf(size) | Order::Gecp(size) | Order::Gecv(size) => self.size = size,
            Order::GecvSmall => self.size = Size::Basic,
            _ => {}
        }
        context.align(2);
        context.emit_all(order.encode());
        Ok(())
    }

    fn vector(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        let [x, y, beam] = statement.take(2, "x,y[,U or B]")?;
        let blanked = match beam {
            "" | "OFF" => true,
            "ON" => false,
            _ if beam.starts_with(['B', 'U']) => beam.starts_with('B'),
            _ => {
                let problem = Problem::at(beam, format!("{} does not say what the beam does", quoted(beam)));
                return Err(problem.help("write U (unblanked) to draw, or B (blanked) to move"));
            }
        };
        context.align(2);
        if self.incremental {
            let [dx, dy] = [increment(x, context)?, increment(y, context)?];
            self.beam = [self.beam[0] + FINE * i64::from(dx), self.beam[1] + FINE * i64::from(dy)];
            context.emit_all(Increment { dx, dy, blanked }.encode());
        } else {
            self.set_beam([x, y], context)?;
            context.emit_all(Absolute { x: self.beam[0] as u16, y: self.beam[1] as u16, blanked }.encode());
        }
        Ok(())
    }

    /// Takes the beam's place from the operands that are there. In them `*` is where it was.
    fn set_beam(&mut self, operands: [&str; 2], context: &mut Context) -> Result<()> {
        for ((beam, operand), axis) in self.beam.iter_mut().zip(operands).zip(["x", "y"]) {
            if !operand.is_empty() {
                let value = context.value_at(operand, *beam)?;
                *beam = context.within(operand, value, axis, 0..=GRID - 1);
            }
        }
        Ok(())
    }

    /// Stores characters, and follows the beam through the spacing of Figure 9.
    fn characters(&mut self, codes: Vec<u8>, context: &mut Context) {
        let [across, down] = [self.size.character_spacing(), self.size.line_spacing()].map(|n| FINE * i64::from(n));
        for &code in codes.iter().filter(|&&code| code != charset::NULL) {
            let [x, y] = self.beam;
            self.beam = match code == charset::NEW_LINE || x + across >= GRID {
                false => [x + across, y],
                true => [0, if y < down { GRID - FINE } else { y - down }],
            };
        }
        context.emit_all(codes);
    }

    fn initialize(&mut self, statement: &Statement, context: &mut Context) -> Result<()> {
        // A card with no keywords may go straight on to its remark.
        if !statement.operands().is_ok_and(|operands| operands.iter().any(|operand| operand.contains('='))) {
            return Ok(());
        }
        let keys = ["BPX", "BPY", "BLP", "BLC", "BLIM"];
        let ([], [x, y, load_point, _, _]) = statement.take_with(0, "BPX=x,BPY=y,BLP=address", keys)?;
        self.set_beam([x, y], context)?;
        if !load_point.is_empty() {
            // Assumed: a deck's later programs, which its host loaded in turn, follow the first and do not overlay it.
            let address = context.address(load_point)?;
            context.set_location(address.max(context.reach()));
        }
        Ok(())
    }
}

/// An address operand, in which `*` is `field`, the place where it is stored.
fn address(operand: &str, field: i64, context: &mut Context) -> Result<u16> {
    let value = if operand.is_empty() { 0 } else { context.value_at(operand, field)? };
    Ok(context.within(operand, value, "the address", 0..=u16::MAX))
}

fn move_immediate(statement: &Statement, field: i64, context: &mut Context) -> Result<Order> {
    const USAGE: &str = "to,BADDR=address` or `to,BDATA=hhhh";
    let ([to, second], [baddr, bdata]) = statement.take_with(1, USAGE, ["BADDR", "BDATA"])?;
    let to = address(to, field, context)?;
    let value = match [second, baddr, bdata] {
        ["", "", ""] => return Err(statement.misuse(statement.operation, "there is nothing to move", USAGE)),
        [operand, "", ""] | ["", operand, ""] => address(operand, field + 2, context)?,
        ["", "", digits] => {
            let hint =
                |problem: Problem| problem.help("BDATA is up to four bare hex digits; BADDR takes any expression");
            let value = expression::digits(digits, 16).map_err(hint)?;
            u16::try_from(value).map_err(|_| hint(Problem::at(digits, "this is more than a halfword")))?
        }
        _ => return Err(statement.misuse(statement.operation, "there are two things to move", USAGE)),
    };
    Ok(if statement.operation == "GMVA" { Order::Gmva(to, value) } else { Order::Gmvd(to, value) })
}

fn size(statement: &Statement) -> Result<Size> {
    match statement.take(0, "B or L")? {
        [size] if size.is_empty() || size.starts_with('B') => Ok(Size::Basic),
        [size] if size.starts_with('L') => Ok(Size::Large),
        [size] => Err(Problem::at(size, format!("{} is not a size of character", quoted(size)))
            .help("write B (basic) or L (large); if this is a remark, put `;` before it")),
    }
}

/// The optional count of `GCNL` and `GCNOP`.
fn count(statement: &Statement, context: &mut Context) -> Result<usize> {
    match statement.take(0, "count")? {
        [""] => Ok(1),
        [count] => Ok(context.number(count, "the count", 0..=context.device.capacity())? as usize),
    }
}

/// An increment in 4096ths, as raster units. In it `*` is no movement.
fn increment(operand: &str, context: &mut Context) -> Result<i8> {
    let value = context.value_at(operand, 0)?;
    if !(-256..256).contains(&value) {
        let problem = Problem::at(operand, format!("the increment is {value}, which is out of range"));
        context.report(problem.help("it must be from -256 to 255: take several steps, or use GEVM or GEPM"));
    }
    Ok((value / FINE) as i8)
}
