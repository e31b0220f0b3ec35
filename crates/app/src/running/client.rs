//! One client of a running machine. Its messages are taken one at a time, so its replies are in order.

use std::collections::VecDeque;
use std::time::Duration;

use bytes::Bytes;
use link::{ClientId, Output, Role, Session, notification};

use super::company::{Census, Company};
use super::screens::{Frame, Latest, Screens};
use crate::Seat;

/// Between the frames of the gallery's small pictures.
const PREVIEW_INTERVAL: Duration = Duration::from_millis(66);

/// The way out to one client. No call may wait.
pub trait Outlet {
    /// Queues a reply or a notification. False means that the client is gone, or is too far behind to be kept.
    fn send(&mut self, text: String) -> bool;

    /// Queues a packet for the tube.
    fn show(&mut self, packet: Bytes);

    /// Whether the client has taken the last packet. Until it has, it misses frames and slows no one.
    fn has_shown(&self) -> bool {
        true
    }

    /// Whether the client has read enough of what it was sent for its next message to be answered.
    fn has_room(&self) -> bool {
        true
    }

    /// The oldest of the client's unanswered messages, which was this long, is done with.
    fn answered(&mut self, _bytes: usize) {}
}

pub(super) struct Client<O> {
    /// The front end's name for it.
    pub key: u64,
    pub id: ClientId,
    pub role: Role,
    /// It is removed once its last messages, a key for one, have been taken.
    pub leaving: bool,
    outlet: O,
    waiting: VecDeque<Bytes>,
    /// The length of the message that is being answered.
    in_hand: Option<usize>,
    /// That is a batch, whose next call can be taken. Each takes a turn, as a message does.
    has_next_call: bool,
    page: Option<Page>,
}

/// What a page has been sent.
#[derive(Default)]
struct Page {
    console: u8,
    preview: bool,
    person: String,
    company: Company,
    next_frame: Duration,
    /// The picture that it has, which need not be sent again.
    picture: Option<u64>,
    frame: u64,
    notices: [u64; 3],
}

impl<O: Outlet> Client<O> {
    pub(super) fn new(key: u64, seat: Seat, outlet: O, session: &mut Session) -> Self {
        let Seat { role, hello, preview, person } = seat;
        let (id, waiting) = (session.connect_as(role, person.as_deref()), VecDeque::new());
        let person = person.unwrap_or_else(|| key.to_string());
        let page = hello.as_ref().map(|hello| Page { console: hello.console, preview, person, ..Page::default() });
        let mut client =
            Self { key, id, role, leaving: false, outlet, waiting, in_hand: None, has_next_call: false, page };
        if let Some(hello) = hello {
            client.send(notification("hello", &hello));
        }
        client
    }

    pub(super) fn is_preview(&self) -> bool {
        self.page.as_ref().is_some_and(|page| page.preview)
    }

    /// The console whose lamps it shows.
    pub(super) fn sits_at(&self) -> Option<u8> {
        self.page.as_ref().filter(|page| !page.preview).map(|page| page.console)
    }

    /// That console, and who it is there.
    pub(super) fn person(&self) -> Option<(u8, &str)> {
        self.sits_at().zip(self.page.as_ref().map(|page| &*page.person))
    }

    pub(super) fn tell_of_company(&mut self, census: &Census, session: &Session) {
        let Some(page) = self.page.as_mut().filter(|page| !page.preview && self.outlet.has_room()) else { return };
        let company = census.company(page.console, session.standing(self.id));
        if std::mem::replace(&mut page.company, company) != company {
            self.send(notification("company", &company));
        }
    }

    /// The console whose tube it has in sight.
    pub(super) fn looks_at(&self, session: &Session) -> Option<u8> {
        self.page.as_ref().filter(|_| session.is_watching(self.id)).map(|page| page.console)
    }

    /// Whether the machine must run for its sake.
    pub(super) fn keeps_awake(&self, session: &Session) -> bool {
        self.page.is_none() || session.is_watching(self.id) || self.in_hand.is_some() || !self.waiting.is_empty()
    }

    pub(super) fn queue(&mut self, message: Bytes) {
        if self.is_preview() { self.outlet.answered(message.len()) } else { self.waiting.push_back(message) }
    }

    pub(super) fn is_ready(&self) -> bool {
        (self.has_next_call || self.in_hand.is_none() && !self.waiting.is_empty()) && self.outlet.has_room()
    }

    pub(super) fn serve_next(&mut self, session: &mut Session) {
        if self.has_next_call {
            session.continue_batch(self.id);
        } else if let Some(message) = self.waiting.pop_front() {
            self.in_hand = Some(message.len());
            session.receive(self.id, &message);
        }
    }

    pub(super) fn follow_batch(&mut self, session: &Session) {
        self.has_next_call = session.can_continue_batch(self.id);
    }

    pub(super) fn deliver(&mut self, output: Output) {
        match output {
            Output::Reply(text) => {
                text.into_iter().for_each(|text| self.send(text));
                self.in_hand.take().into_iter().for_each(|bytes| self.outlet.answered(bytes));
            }
            Output::Notification(text) if !self.is_preview() => self.send(text),
            Output::Notification(_) => {}
        }
    }

    fn send(&mut self, text: String) {
        self.leaving |= !self.outlet.send(text);
    }

    /// Sends the latest of whatever it has not had, unless it is still busy with the last.
    pub(super) fn bring_up_to_date(&mut self, screens: &Screens, session: &Session, wall: Duration) {
        let Some(page) = self.page.as_mut().filter(|_| self.outlet.has_room()) else { return };
        for (notice, sent) in screens.notices(page.console).into_iter().zip(&mut page.notices) {
            if let Some(text) = notice.newer_than(sent).filter(|_| !page.preview) {
                self.leaving |= !self.outlet.send(text.clone());
            }
        }
        if session.is_watching(self.id) && wall >= page.next_frame && self.outlet.has_shown() {
            page.show(screens.frame(page.console), wall, &mut self.outlet);
        }
    }
}

impl Page {
    fn show(&mut self, latest: &Latest<Frame>, wall: Duration, outlet: &mut impl Outlet) {
        let Some(frame) = latest.newer_than(&mut self.frame) else { return };
        let had = self.picture.take();
        outlet.show(match frame {
            Frame::Live(packet) => {
                self.picture = Some(packet.picture);
                if had == self.picture { &packet.repeat } else { &packet.full }.clone()
            }
            Frame::Still(bytes) => bytes.clone(),
        });
        if self.preview {
            self.next_frame = wall + PREVIEW_INTERVAL;
        }
    }
}
