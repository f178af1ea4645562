//! An IUP exchange's lines and routes, as its scenario gives them and as its node asks for them.

use std::ops::Range;
use std::time::{Duration, Instant};

use ringback_services::Number;
use ringback_services::iup::{
    Call, Caller, ControlOutcome, Destination, Host, Identification, LineState, LinkSize, Mappings,
    Node, Options, Route, RouteId,
};

use super::super::{Attachment, Site, timers};
use super::mappings::StandIn;
use crate::error::{Fault, Span};
use crate::scenario::table::{Table, Text};
use crate::scenario::words;

/// The first circuit that each end of a link seizes.
const FIRST_CIRCUITS: [u16; 2] = [1, 1001];
const CIRCUITS: u8 = 30;
const NO_REPLY: Duration = Duration::from_secs(21);
/// The longest number that a line identity holds.
const MAX_DIGITS: usize = 15;

pub(super) struct Switch {
    options: Options,
    pub(super) lines: Vec<Line>,
    pub(super) trunks: Vec<(Attachment, Route)>,
    /// In the order of the trunks.
    pub(super) routes: Vec<RouteId>,
    /// How many calls its lines may have with each other.
    internal_calls: u8,
    /// The digits that lead here.
    prefix: Option<Number>,
    /// If it has any, it is a voice messaging platform.
    mailboxes: Vec<Number>,
    /// The platform that its customers use.
    pub(super) platform: Option<Number>,
}

pub(super) struct Line {
    pub(super) name: String,
    pub(super) caller: Caller,
    /// The digits that lead to it.
    addresses: Vec<String>,
    allows_ring_back: bool,
    has_isup: bool,
    has_dpnss: bool,
    operator_service: Option<u8>,
    /// Whether it acknowledges a call as soon as it rings.
    pub(super) alerts: bool,
    pub(super) voice_messaging: Option<Identification>,
    control: ControlOutcome,
    pub(super) no_reply: Duration,
    pub(super) fault: Option<LineState>,
    pub(super) is_off_hook: bool,
    pub(super) is_rung_back: bool,
    pub(super) call: Option<Connection>,
}

/// A line's call.
#[derive(Clone, Copy)]
pub(super) struct Connection {
    pub(super) call: Call,
    pub(super) is_enveloped: bool,
    pub(super) has_alerted: bool,
    /// While it rings: when it goes to voice messaging.
    pub(super) diverts_at: Option<Instant>,
    pub(super) caller: Option<Number>,
}

impl Connection {
    pub(super) fn new(call: Call, is_enveloped: bool) -> Self {
        Self { call, is_enveloped, has_alerted: false, diverts_at: None, caller: None }
    }
}

impl Line {
    fn read(name: Text, mut table: Table) -> Result<Self, Fault> {
        let number = line_number(&table.require("number")?)?;
        let alias = table.take::<Text>("alias")?.as_ref().map(digits).transpose()?;
        let methods =
            [("aci", Identification::LastDivertingLine), ("digits", Identification::CalledAddress)];
        let voice_messaging = table.choose("voice-messaging", &methods)?;
        let troubles =
            [("congestion", ControlOutcome::Congestion), ("fault", ControlOutcome::Fault)];
        let usual =
            voice_messaging.map_or(ControlOutcome::NotRegistered, |_| ControlOutcome::Applied);
        let line = Self {
            name: crate::error::printable(&name.text),
            caller: Caller { number, withheld: table.take("withheld")?.unwrap_or(false) },
            addresses: alias
                .map(|it| it.to_string())
                .into_iter()
                .chain([format!("0{number}")])
                .collect(),
            allows_ring_back: table.take("ring-back")?.unwrap_or(true),
            has_isup: table.take("isup")?.unwrap_or(false),
            has_dpnss: table.take("dpnss")?.unwrap_or(false),
            operator_service: table.take("operator")?,
            alerts: table.take("alerts")?.unwrap_or(true),
            voice_messaging,
            control: table.choose("control", &troubles)?.unwrap_or(usual),
            no_reply: NO_REPLY,
            fault: None,
            is_off_hook: false,
            is_rung_back: false,
            call: None,
        };
        table.finish().map(|()| line)
    }

    pub(super) fn state(&self) -> LineState {
        let is_busy = self.is_off_hook || self.call.is_some();
        self.fault.unwrap_or(if is_busy { LineState::Busy } else { LineState::Free })
    }
}

fn digits(text: &Text) -> Result<Number, Fault> {
    words::parse(text, "number of 1 to 20 digits")
}

pub(super) fn line_number(text: &Text) -> Result<Number, Fault> {
    let number = digits(text)?;
    if number.digits().len() > MAX_DIGITS || number.digits().starts_with('0') {
        let rule = format!("a line's number has up to {MAX_DIGITS} digits, and no leading 0");
        return Err(Fault::new(&text.span, rule));
    }
    Ok(number)
}

impl Switch {
    pub(super) fn read(site: &mut Site) -> Result<Self, Fault> {
        let (prefix, table) = (site.number()?, &mut *site.table);
        let mut options = Options::default();
        options.timers = timers::read(table)?;
        table.set("max-calls", &mut options.max_calls)?;
        table.set("max-requests", &mut options.max_requests)?;
        table.set("max-reassemblies", &mut options.max_reassemblies)?;
        table.set("queue-a", &mut options.queue_a)?;
        table.set("queue-b", &mut options.queue_b)?;
        table.set("enveloped-dpnss", &mut options.enveloped_dpnss)?;
        table.set("ask-calling-line", &mut options.ask_calling_line)?;
        table.set("ask-caller-identity", &mut options.ask_caller_identity)?;
        table.set("refuse-after-acm", &mut options.refuse_after_acm)?;
        table.set("give-reasons", &mut options.give_reasons)?;
        let internal_calls = table.take("internal-calls")?.unwrap_or(CIRCUITS);
        let lines = table.take::<Table>("lines")?.unwrap_or_default().into_entries()?;
        let mailboxes = table.take::<Vec<Text>>("mailboxes")?.unwrap_or_default();
        let trunks = site.links.iter_mut().map(|(it, table)| Ok((it.clone(), route(it, table)?)));
        Ok(Self {
            options,
            lines: lines.into_iter().map(|it| Line::read(it.0, it.1)).collect::<Result<_, _>>()?,
            trunks: trunks.collect::<Result<_, _>>()?,
            routes: Vec::new(),
            internal_calls,
            prefix,
            mailboxes: mailboxes.iter().map(line_number).collect::<Result<_, _>>()?,
            platform: table.take::<Text>("platform")?.as_ref().map(digits).transpose()?,
        })
    }

    /// A node that holds nothing.
    pub(super) fn start(&mut self) -> Result<Node, ringback_services::Error> {
        self.lines.iter_mut().for_each(|it| (it.call, it.is_rung_back) = (None, false));
        self.new_node()
    }

    /// A node that holds nothing, for lines that stay as they are.
    pub(super) fn new_node(&mut self) -> Result<Node, ringback_services::Error> {
        let mut node = Node::new(self.options.clone())?;
        node.set_observed(true);
        let routes = self.trunks.iter().map(|it| node.add_route(it.1.clone()));
        self.routes = routes.collect::<Result<_, _>>()?;
        if self.internal_calls > 0 {
            node.add_internal_route(self.internal_calls.into())?;
        }
        Ok(node)
    }

    pub(super) fn line_with(&self, number: Number) -> Option<usize> {
        self.lines.iter().position(|it| it.caller.number == number)
    }

    pub(super) fn line_on(&self, call: Call) -> Option<usize> {
        self.lines.iter().position(|it| it.call.is_some_and(|it| it.call == call))
    }

    fn line(&self, number: Number) -> Option<&Line> {
        self.line_with(number).map(|at| &self.lines[at])
    }

    /// The lines that more digits could lead to, or these do.
    fn candidates(&self, digits: &str) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(move |it| it.addresses.iter().any(|it| it.starts_with(digits)))
    }
}

fn route(attachment: &Attachment, table: &mut Table) -> Result<Route, Fault> {
    if attachment.link.kind_name != "iup" {
        return Err(Fault::new(&table.span, "an IUP exchange has only links of the kind `iup`"));
    }
    let (own, far) = (attachment.end.0, 1 - attachment.end.0);
    let ends = &attachment.link.ends;
    // Both ends read the same keys, so only the one that is built later takes them.
    let mut copy = table.clone();
    let table = if ends[own] > ends[far] { table } else { &mut copy };
    let count = table.take("circuits")?.unwrap_or(CIRCUITS);
    let circuits =
        |end: usize| -> Range<u16> { FIRST_CIRCUITS[end]..FIRST_CIRCUITS[end] + u16::from(count) };
    let point = |end: usize| ends[end] as u16 + 1;
    let mut route = Route::new(point(own), point(far), circuits(own), circuits(far));
    table.set("enveloped-isup", &mut route.enveloped_isup)?;
    route.link_size = match table.take::<(u32, Span)>("octets")? {
        Some((62, _)) => LinkSize::Octets62,
        Some((272, _)) | None => LinkSize::Octets272,
        Some((_, span)) => return Err(Fault::new(&span, "a link carries 62 or 272 octets")),
    };
    Ok(route)
}

impl Host for Switch {
    fn destination(&self, digits: &str) -> Destination {
        let trunks = || self.trunks.iter().zip(&self.routes);
        let prefixes =
            || trunks().flat_map(|(it, id)| it.0.numbers.iter().map(move |it| (it, *id)));
        let is_ours = self.prefix.is_some_and(|it| digits.starts_with(it.digits()));
        let onward = prefixes().filter(|it| digits.starts_with(it.0)).max_by_key(|it| it.0.len());
        if let Some(line) = self.lines.iter().find(|it| it.addresses.iter().any(|it| it == digits))
        {
            Destination::Line(line.caller.number)
        } else if is_ours && !self.mailboxes.is_empty() {
            Destination::Platform
        } else if let Some((_, route)) = onward.filter(|_| !is_ours) {
            Destination::Route(route)
        } else if self.candidates(digits).next().is_some()
            || prefixes().any(|it| it.0.starts_with(digits))
        {
            Destination::Incomplete
        } else {
            Destination::Spare
        }
    }

    fn line_state(&self, line: Number) -> LineState {
        self.line(line).map_or(LineState::OutOfService, Line::state)
    }

    fn allows_ring_back(&self, line: Number) -> bool {
        self.line(line).is_some_and(|it| it.allows_ring_back)
    }

    fn takes_dpnss(&self, line: Number) -> bool {
        self.line(line).is_some_and(|it| it.has_dpnss)
    }

    fn has_operator_service(&self, code: u8) -> bool {
        self.lines.iter().any(|it| it.operator_service == Some(code))
    }

    fn has_mailbox(&self, customer: Number) -> bool {
        self.mailboxes.contains(&customer)
    }

    fn line_control(&self, line: Number) -> ControlOutcome {
        self.line(line).map_or(ControlOutcome::SpareNumber, |it| it.control)
    }

    fn terminates_enveloped_isup(&self, digits: &str) -> Option<bool> {
        self.prefix.filter(|it| digits.starts_with(it.digits()))?;
        let answer = self.candidates(digits).next()?.has_isup;
        self.candidates(digits).all(|it| it.has_isup == answer).then_some(answer)
    }

    fn mappings(&self) -> Option<&dyn Mappings> {
        Some(&StandIn)
    }
}
