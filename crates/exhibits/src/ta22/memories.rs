//! The visitor gives the display's commands one at a time, and the page shows each memory on the way to the screen.

use beam::Time;
use machine::{Done, Error, HostPanel, HostProgram, Legend, Machine, Methods, Ta22Channel};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ta22::Operand::{Direct, Indirect};
use ta22::{Address, Area, Channel, Charset, Command, ErrorCode, LINES, POSITIONS, REGISTER_BYTES, Space};

const POLL: Time = Time::from_ms(10);
/// The communication area's register, and one that holds an address beyond any user area.
const AREA: u16 = 0;
const FAR: u16 = 2;
const IMAGE: u16 = 100;
const IMAGE_BYTES: usize = (LINES - 1) * POSITIONS;
/// The most that an operand's seven bits hold.
const MOST_OPERAND: u8 = 127;
const MOST_WAITING: usize = 64;
/// A command code that the card does not have.
const NO_SUCH_CODE: u8 = 63;

/// In program memory, where it is repeated to fill the longest DIS.
const MESSAGE: &str = "▒▒ A MESSAGE ON TOP ▒▒";
const PAGES: [&str; 3] = [
    "◇ STOCK LIST ◇                    Page 1\n\nArticle                 In stock   Price\n\n\
     Ribbon, black                140    4.80\nRibbon, red and black         35    5.20\n\
     Paper, 500 sheets            212    9.90\nCarbon paper                  18    3.15\n\n\nOrder: ____________",
    "◇ CUSTOMERS ◇                     Page 2\n\nNumber  Town                        Owes\n\n\
     1001    Hamburg                   420.00\n1002    Kassel                     65.09\n\
     1003    Ulm                         0.00\n1004    Bremen                  1,310.50\n\n\nOrder: ____________",
    "◇ SALES BY QUARTER ◇              Page 3\n\n\n\
     First   ▒▒▒▒▒▒▒▒▒▒▒▒\nSecond  ▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒\nThird   ▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒\n\
     Fourth  ▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒\n\n\n\nOrder: ____________",
];

pub(super) fn install(machine: &mut Machine) -> Result<(), Error> {
    let needed = usize::from(IMAGE) + IMAGE_BYTES;
    if machine.options().user_bytes.is_some_and(|bytes| (bytes as usize) < needed) {
        return Err(Error::invalid(format!("this exhibit needs --user-bytes {needed} or more")));
    }
    let charset = if machine.options().german { Charset::Din66003 } else { Charset::Iso646 };
    machine.start_program(Memories { charset, page: None, waiting: Vec::new(), image: Vec::new(), given: None })
}

machine::methods! {
    "give": Give => Done, Input, Anyone;
}

/// Has the program give the display one command.
#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
struct Give {
    command: Choice,
    #[serde(default)]
    line: u8,
    #[serde(default)]
    position: u8,
    #[serde(default)]
    length: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", rename = "MemoriesCommand")]
enum Choice {
    /// No command at all: the program writes its next page in the image memory.
    NextPage,
    Open,
    Bbs,
    Bcz,
    Dis,
    Del,
    Put,
    Close,
    NoSuchCode,
    /// A DIS of text from beyond the user area.
    TooFar,
}

/// What came of a command.
#[derive(Clone, Serialize, JsonSchema)]
#[serde(rename = "MemoriesOutcome")]
struct Given {
    command: Choice,
    /// As the assembler has it; empty if there was none.
    statement: String,
    /// The card's two letters.
    error: Option<&'static str>,
    /// Counts the commands.
    serial: u64,
}

#[derive(Serialize, JsonSchema)]
struct MemoriesPanel {
    /// The lines of the image memory.
    image: Vec<String>,
    given: Option<Given>,
}

#[derive(Clone)]
struct Memories {
    charset: Charset,
    /// Which is in the image memory, once the program has begun.
    page: Option<usize>,
    waiting: Vec<Give>,
    /// As last read.
    image: Vec<u8>,
    given: Option<Given>,
}

impl Give {
    /// Its bytes, if it is a command.
    fn encode(self) -> Option<Vec<u8>> {
        let [line, position, length] = [self.line, self.position, self.length].map(|value| Direct(value.into()));
        let offset = (i32::from(self.line) - 1) * POSITIONS as i32 + i32::from(self.position) - 1;
        let command = match self.command {
            Choice::NextPage => return None,
            Choice::NoSuchCode => return Some(vec![NO_SUCH_CODE << 2, 0]),
            Choice::Open => Command::Open { area: Direct(AREA) },
            Choice::Bbs => Command::Bbs,
            Choice::Bcz => Command::Bcz { line },
            Choice::Dis => {
                Command::Dis { line, position, length, field: Address { space: Space::Program, byte: Direct(0) } }
            }
            Choice::TooFar => {
                Command::Dis { line, position, length, field: Address { space: Space::Data, byte: Indirect(FAR) } }
            }
            Choice::Del => Command::Del { line, position, length },
            Choice::Put => Command::Put { capacity: length, field: Address::data((i32::from(IMAGE) + offset) as u16) },
            Choice::Close => Command::Close,
        };
        Some(command.encode())
    }
}

impl Memories {
    fn codes(&self, text: &str) -> impl Iterator<Item = u8> + Clone {
        text.chars().map(|character| self.charset.code(character).unwrap_or(b'?'))
    }

    fn write_next_page(&mut self, channel: &mut dyn Channel) -> Result<(), ErrorCode> {
        let page = self.page.map_or(0, |page| (page + 1) % PAGES.len());
        let padded = |line| self.codes(line).chain(std::iter::repeat(b' ')).take(POSITIONS);
        channel.write_memory(Space::Data, IMAGE.into(), &Vec::from_iter(PAGES[page].lines().flat_map(padded)))?;
        self.page = Some(page);
        Ok(())
    }

    fn begin(&mut self, channel: &mut dyn Channel) -> Result<(), ErrorCode> {
        let register = |number: u16| usize::from(number) * REGISTER_BYTES;
        let message = Vec::from_iter(self.codes(MESSAGE).cycle().take(MOST_OPERAND.into()));
        channel.write_memory(Space::Program, 0, &message)?;
        channel.write_memory(Space::Data, register(AREA), &Area::whole_screen(IMAGE).encode())?;
        channel.write_memory(Space::Data, register(FAR), &u64::from(u16::MAX).to_be_bytes())?;
        self.write_next_page(channel)?;
        channel.command(Command::Open { area: Direct(AREA) })?;
        channel.command(Command::Bbs)
    }

    fn give(&mut self, give: Give, channel: &mut dyn Channel) {
        // Keys that were struck idly must not turn up in the next PUT.
        while channel.read_key().is_some() {}
        let (statement, outcome) = match give.encode() {
            None => (String::new(), self.write_next_page(channel)),
            Some(bytes) => {
                let statement = Command::decode(&bytes).map(|command| command.to_string());
                (statement.unwrap_or_else(|| format!("RAW {},{}", bytes[0], bytes[1])), channel.execute(&bytes, None))
            }
        };
        let serial = self.given.as_ref().map_or(1, |given| given.serial + 1);
        self.given =
            Some(Given { command: give.command, statement, error: outcome.err().map(ErrorCode::letters), serial });
    }
}

impl HostProgram for Memories {
    type Channel = Ta22Channel;

    fn service(&mut self, channel: &mut dyn Channel) -> Time {
        if self.page.is_none() {
            self.begin(channel).expect("the installer checked the size of the user area");
        }
        std::mem::take(&mut self.waiting).into_iter().for_each(|give| self.give(give, channel));
        self.image = channel.read_memory(Space::Data, IMAGE.into(), IMAGE_BYTES).unwrap_or_default().to_vec();
        channel.now() + POLL
    }

    fn methods() -> Methods<Self> {
        let give = |program: &mut Self, _, give: &Give| {
            if give.line.max(give.position).max(give.length) > MOST_OPERAND {
                return Err(Error::invalid(format!("give: an operand is at most {MOST_OPERAND}")));
            }
            if program.waiting.len() == MOST_WAITING {
                return Err(Error::invalid(format!("give: {MOST_WAITING} commands are waiting, which is the limit")));
            }
            program.waiting.push(*give);
            Ok(Done {})
        };
        Methods::new().input(give).telling::<MemoriesPanel>()
    }

    fn panel(&self, _console: u8) -> Option<HostPanel> {
        let text = |line: &[u8]| line.iter().map(|&code| self.charset.character(code)).collect();
        let state =
            MemoriesPanel { image: self.image.chunks(POSITIONS).map(text).collect(), given: self.given.clone() };
        Some(HostPanel::new::<&str>([] as [(_, Legend); 0]).with_own("memories", state))
    }
}
