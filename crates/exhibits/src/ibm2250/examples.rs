//! The manual's Examples 1 to 3, command for command, with a caption that tells what the host saw.

use std::sync::LazyLock;

use ibm2250::{Absolute, Channel, ManualInput, Order, Size, charset};
use machine::Legend;

use super::list::List;
use super::system360::{Application, Attention, Program, lamps};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| Program::new("box.s", include_str!("box.s")));

const DELETE: u8 = 0;
const RESTORE: u8 = 1;
const LEGENDS: &[(u8, Legend)] =
    &[(DELETE, Legend::new("Delete").with_shortcut("Delete")), (RESTORE, Legend::new("Restore"))];

#[derive(Clone, Default)]
pub(super) struct Examples {
    /// The Delete key has been pressed, and the pen is to say what.
    deleting: bool,
}

impl Application for Examples {
    fn program() -> &'static Program {
        &PROGRAM
    }

    /// Example 1.
    fn load(&mut self, channel: &mut dyn Channel, console: u8) {
        self.deleting = false;
        channel.write(console, 0, PROGRAM.bytes());
        channel.insert_cursor(console, PROGRAM.at("NAME"));
        self.start(channel, console);
    }

    fn attend(&mut self, channel: &mut dyn Channel, console: u8, attention: Attention) {
        let caption = match attention {
            Attention::Key(ManualInput::Function { key: DELETE, .. }) => {
                self.deleting = true;
                "DELETE: NOW TOUCH A SIDE OF THE BOX".to_owned()
            }
            Attention::Key(ManualInput::Function { key: RESTORE, .. } | ManualInput::Cancel) => {
                return self.load(channel, console);
            }
            Attention::Key(ManualInput::Function { key, .. }) => format!("FUNCTION KEY {key} HAS NO USE HERE"),
            // Example 3.
            Attention::Key(ManualInput::End) => {
                let name = channel.read(console, PROGRAM.at("NAME"), (PROGRAM.at("AGAIN") - PROGRAM.at("NAME")).into());
                format!("END: THE COMPUTER READ '{}'", charset::decode_text(&name).trim_end())
            }
            Attention::Pen(address) => self.pick(channel, console, address),
            Attention::Ended(_) => return self.load(channel, console),
        };
        let mut list = List::at(PROGRAM.at("AGAIN"));
        list.order(Order::Gtru(PROGRAM.at("CAPTION")));
        list.order(Order::Gdpd);
        list.text([100, 100], Size::Basic, &caption);
        list.order(Order::Gtru(PROGRAM.at("BOX")));
        channel.write(console, PROGRAM.at("AGAIN"), list.bytes());
        self.start(channel, console);
    }

    fn legends(&self) -> &'static [(u8, Legend)] {
        LEGENDS
    }
}

impl Examples {
    fn start(&self, channel: &mut dyn Channel, console: u8) {
        channel.start(console, PROGRAM.at("BOX"));
        channel.set_indicators(console, if self.deleting { lamps([RESTORE]) } else { lamps([DELETE, RESTORE]) });
    }

    /// Example 2: a line is deleted by setting its blanking bit, so that the next still starts in the right place.
    fn pick(&mut self, channel: &mut dyn Channel, console: u8, address: u16) -> String {
        let is_side = (PROGRAM.at("SIDES")..PROGRAM.at("LEGEND")).contains(&address);
        let data = PROGRAM.bytes().get(usize::from(address)..).and_then(|rest| rest.first_chunk());
        let outcome = match data.filter(|_| is_side) {
            Some(&data) if std::mem::take(&mut self.deleting) => {
                channel.write(console, address, &Absolute { blanked: true, ..Absolute::decode(data) }.encode()[..1]);
                "THAT LINE IS NOW BLANKED"
            }
            Some(_) => "TO DELETE IT, PRESS DELETE FIRST",
            None => "THAT IS A CHARACTER",
        };
        format!("PEN DETECT AT N+{address}: {outcome}")
    }
}
