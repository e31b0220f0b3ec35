//! A duel of two spaceships, one for each console.

mod autopilot;
mod scene;
mod space;

use std::sync::LazyLock;

use beam::Time;
use ibm2250::{Channel, ManualInput, Order, Size};
use machine::{Legend, Repeat, Revision};

use self::scene::NAMES;
use self::space::{Control, Space};
use super::list::List;
use super::system360::{Application, Attention, Program, lamps};

static PROGRAM: LazyLock<Program> = LazyLock::new(|| Program::new("duel.s", include_str!("duel.s")));

/// Each console has a part of the buffer, since one can be rewritten only while nothing draws from it.
const AREA_BYTES: u16 = 0x4000;
const TICK: Time = Time::from_ms(25);
/// After a stoppage the game goes on from where it was.
const MOST_TICKS_AT_ONCE: u64 = 4;
/// A player who has pressed nothing for this long when the match is won has left.
const ABSENCE: Time = Time::from_ms(20_000);
/// And so has one who presses nothing for this long, in a match that nobody wins.
const LONG_ABSENCE: Time = Time::from_ms(300_000);

/// In the order of [`LEGENDS`].
const CONTROLS: [Control; 5] = [Control::Burn, Control::Left, Control::Fire, Control::Right, Control::Hyperspace];
/// They form a cross on the keyboard.
const LEGENDS: &[(u8, Legend)] = &[
    (6, Legend::new("Thrust").with_shortcut("ArrowUp").repeating(Repeat::EveryMs(200))),
    (11, Legend::new("Left").with_shortcut("ArrowLeft").repeating(Repeat::EveryMs(75))),
    (12, Legend::new("Fire").with_shortcut(" ").repeating(Repeat::EveryMs(200))),
    (13, Legend::new("Right").with_shortcut("ArrowRight").repeating(Repeat::EveryMs(75))),
    (18, Legend::new("Jump").with_shortcut("ArrowDown")),
];

#[derive(Clone, Default)]
pub(super) struct Duel {
    space: Space,
    ticks: u64,
    /// When the game is next to move. It is set as the displays start, which keeps it in step with their timers.
    due: Time,
    players: [Player; 2],
    revision: Revision,
}

#[derive(Clone, Copy, Default)]
struct Player {
    /// When its last key was pressed, if a person has the ship.
    last_key: Option<Time>,
    lit: u32,
    alarm_due: bool,
}

impl Application for Duel {
    const CONSOLES: u8 = 2;

    fn program() -> &'static Program {
        &PROGRAM
    }

    fn load(&mut self, channel: &mut dyn Channel, console: u8) {
        self.due = channel.now() + TICK;
        self.players[usize::from(console)].lit = 0;
        channel.write(console, u16::from(console) * AREA_BYTES, PROGRAM.bytes());
        self.show(channel, console);
    }

    fn attend(&mut self, channel: &mut dyn Channel, console: u8, attention: Attention) {
        match attention {
            Attention::Key(ManualInput::Function { key, .. }) => {
                if let Some(index) = LEGENDS.iter().position(|(own, _)| *own == key) {
                    self.press(console.into(), CONTROLS[index], channel.now());
                }
            }
            Attention::Key(_) => {}
            Attention::Ended(_) | Attention::Pen(_) => {
                self.catch_up(channel.now());
                self.show(channel, console);
            }
        }
    }

    fn legends(&self) -> &'static [(u8, Legend)] {
        LEGENDS
    }

    fn behave_as(&mut self, revision: Revision) {
        self.revision = revision;
    }
}

impl Duel {
    fn press(&mut self, player: usize, control: Control, now: Time) {
        // A newcomer starts a new match.
        if self.players[player].last_key.replace(now).is_none() {
            self.space.scores = [0; 2];
            self.space.begin_round();
        }
        self.space.control(player, control);
    }

    fn catch_up(&mut self, now: Time) {
        if now < self.due {
            return;
        }
        let ticks = (now - self.due) / TICK + 1;
        self.due += TICK * ticks;
        let is_at_stake = self.space.winner().is_none() && self.revision >= Revision::FORGIVING;
        for player in &mut self.players {
            player.last_key.take_if(|last| *last + if is_at_stake { LONG_ABSENCE } else { ABSENCE } <= now);
        }
        for _ in 0..ticks.min(MOST_TICKS_AT_ONCE) {
            self.ticks += 1;
            let [first, second] = self.players.map(|player| player.last_key.is_some());
            for (player, flown, opposed) in [(0, first, second), (1, second, first)] {
                if !flown
                    && self.ticks.is_multiple_of(autopilot::REACTION)
                    && let Some(control) = autopilot::choose(&mut self.space, player, opposed)
                {
                    self.space.control(player, control);
                }
            }
            // A console that nobody is playing at keeps quiet.
            if self.space.tick() {
                self.players.iter_mut().for_each(|player| player.alarm_due = player.last_key.is_some());
            }
        }
    }

    fn show(&mut self, channel: &mut dyn Channel, console: u8) {
        let (index, area) = (usize::from(console), u16::from(console) * AREA_BYTES);
        let mut list = List::at(area + PROGRAM.at("SCENE"));
        scene::draw(&mut list, &self.space, self.ticks);
        list.centred_text(36, Size::Basic, &self.caption(index));
        if let Some(winner) = self.space.winner() {
            list.centred_text(700, Size::Large, &format!("THE {} WINS", NAMES[winner]));
        }
        list.order(Order::Geos);
        channel.write(console, area + PROGRAM.at("SCENE"), list.bytes());
        channel.start(console, area);

        let (player, can_jump) = (&mut self.players[index], self.space.ships[index].can_jump());
        let usable = LEGENDS.iter().zip(CONTROLS).filter(|&(_, control)| control != Control::Hyperspace || can_jump);
        let lit = lamps(usable.map(|(legend, _)| legend.0));
        if std::mem::replace(&mut player.lit, lit) != lit {
            channel.set_indicators(console, lit);
        }
        if std::mem::take(&mut player.alarm_due) {
            channel.alarm(console);
        }
    }

    fn caption(&self, player: usize) -> String {
        let (name, other) = (NAMES[player], 1 - player);
        match [player, other].map(|player| self.players[player].last_key.is_some()) {
            [false, _] => format!("PRESS A LIT KEY TO FLY THE {name}"),
            [true, false] => format!("YOU FLY THE {name}.  A SECOND PLAYER MAY JOIN AT CONSOLE {other}"),
            [true, true] => format!("YOU FLY THE {name}, AGAINST CONSOLE {other}"),
        }
    }
}
