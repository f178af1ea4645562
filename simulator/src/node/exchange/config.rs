//! An exchange's settings, and those of its links.

use std::ops::Range;

use ringback_protocols::dss1::q931::TransferCapability;
use ringback_services::{
    self as services, Access, ConnectionMethod, Number, Options, PortId, Qsig, RecallMode, Ss7,
    TInterface, TSide,
};

use super::super::{Attachment, Site, q931, timers};
use super::Port;
use crate::error::Fault;
use crate::link::End;
use crate::scenario::table::{Table, Text};

/// Keeps the dialogues of one life apart from those of the one before.
const DIALOGUES_PER_LIFE: u32 = 0x1000;

pub(super) struct Config {
    options: Options,
    /// Its global title.
    pub(super) number: Option<Number>,
    /// Without it, the exchange adds nothing to a call and has no subsystem for requests.
    pub(super) call_completion: bool,
    /// Without it, its SCCP is that of 1988.
    pub(super) xudt: bool,
}

/// What the services make of a link.
pub(super) enum Interface {
    Access(Access),
    T(TInterface),
    Qsig(Qsig),
    Ss7(Ss7),
}

pub(super) fn read(site: &mut Site) -> Result<(Config, Vec<Port>), Fault> {
    let (number, table) = (site.number()?, &mut *site.table);
    let mut options = Options::default();
    options.timers = timers::read(table)?;
    table.set("retention", &mut options.retention)?;
    table.set("check-identical", &mut options.check_identical)?;
    table.set("max-requests", &mut options.max_requests)?;
    let call_completion = table.take("call-completion")?.unwrap_or(true);
    let config =
        Config { options, number, call_completion, xudt: table.take("xudt")?.unwrap_or(true) };
    let ss7 = number.map(|number| ss7(number, table)).transpose()?;
    let qsig = qsig(table)?;

    let mut ports = Vec::new();
    for (attachment, settings) in &mut site.links {
        let interface = match attachment.link.kind_name.as_str() {
            "access" | "bus" if attachment.end == End::FIRST => {
                Interface::Access(access(attachment, settings)?)
            }
            "t" => Interface::T(t_interface(attachment, settings)?),
            "qsig" => Interface::Qsig(qsig.clone()),
            "ss7" => Interface::Ss7(ss7.clone().ok_or_else(|| {
                Fault::new(
                    &table.span,
                    "an exchange on an SS7 link needs a `number`, as its global title",
                )
            })?),
            kind => {
                let fault = Fault::new(
                    &settings.span,
                    format!("an exchange cannot be at this end of `{kind}`"),
                );
                return Err(
                    fault.help("the exchange comes first among the ends, and then the terminals")
                );
            }
        };
        ports.push(Port { attachment: attachment.clone(), interface, forwarding: None });
    }
    Ok((config, ports))
}

fn ss7(number: Number, table: &mut Table) -> Result<Ss7, Fault> {
    let mut ss7 = Ss7::new(number);
    table.set("assume-possible", &mut ss7.assume_possible)?;
    table.set("send-calling-number", &mut ss7.send_calling_number)?;
    table.set("segment-size", &mut ss7.segment_size)?;
    table.set("max-reassemblies", &mut ss7.max_reassemblies)?;
    Ok(ss7)
}

fn qsig(table: &mut Table) -> Result<Qsig, Fault> {
    let mut qsig = Qsig::default();
    let methods = [
        ("retain", ConnectionMethod::Retain),
        ("release", ConnectionMethod::Release),
        ("no-preference", ConnectionMethod::NoPreference),
    ];
    qsig.connection = table.choose("connection", &methods)?.unwrap_or_default();
    table.set("path-reservation", &mut qsig.path_reservation)?;
    qsig.call_references = call_references(table, "qsig-connections")?;
    Ok(qsig)
}

fn call_references(table: &mut Table, key: &'static str) -> Result<Range<u16>, Fault> {
    let connections: u8 = table.take(key)?.unwrap_or(u8::MAX);
    Ok(q931::FIRST_CONNECTION..q931::FIRST_CONNECTION + u16::from(connections))
}

fn access(attachment: &Attachment, table: &mut Table) -> Result<Access, Fault> {
    let mut access = Access::default();
    access.bus = attachment.link.kind.is_bus;
    let modes = [("specific", RecallMode::SpecificRecall), ("global", RecallMode::GlobalRecall)];
    access.recall_mode = table.choose("recall", &modes)?.unwrap_or(access.recall_mode);
    table.set("channels", &mut access.channels)?;
    table.set("queue-a", &mut access.queue_a)?;
    table.set("queue-b", &mut access.queue_b)?;
    table.set("retained-calls", &mut access.retained_calls)?;
    table.set("status-requests", &mut access.status_requests)?;
    table.set("subscribed", &mut access.subscribed)?;
    table.set("restricted", &mut access.restricted)?;
    let bearers = [
        ("speech", TransferCapability::Speech),
        ("audio", TransferCapability::Audio3_1Khz),
        ("data", TransferCapability::UnrestrictedDigital),
        ("video", TransferCapability::Video),
    ];
    if let Some(named) = table.take::<Vec<Text>>("bearers")? {
        access.bearers =
            Some(named.iter().map(|it| it.choose("bearer", &bearers)).collect::<Result<_, _>>()?);
    }
    Ok(access)
}

fn t_interface(attachment: &Attachment, table: &mut Table) -> Result<TInterface, Fault> {
    let side = if attachment.end == End::FIRST { TSide::Public } else { TSide::Private };
    let mut interface = TInterface::new(side);
    let keys = ["public-connections", "private-connections"];
    interface.call_references = call_references(table, keys[attachment.end.0])?;
    if side == TSide::Public {
        table.set("subscribed", &mut interface.subscribed)?;
        table.set("restricted", &mut interface.restricted)?;
    }
    Ok(interface)
}

/// Fresh services. A failure names the port whose settings are at fault, if it is one's.
pub(super) fn start(
    config: &Config,
    ports: &mut [Port],
    restarts: u32,
) -> Result<(services::Exchange, Vec<PortId>), (Option<usize>, services::Error)> {
    let mut exchange =
        services::Exchange::new(config.options.clone()).map_err(|error| (None, error))?;
    exchange.set_observed(true);
    let mut ids = Vec::new();
    for (at, port) in ports.iter_mut().enumerate() {
        let id = match &mut port.interface {
            Interface::Access(it) => {
                exchange.add_access(it.clone()).map_err(|error| (Some(at), error))
            }
            Interface::T(it) => {
                exchange.add_t_interface(it.clone()).map_err(|error| (Some(at), error))
            }
            Interface::Qsig(it) => exchange.add_qsig(it.clone()).map_err(|error| (Some(at), error)),
            Interface::Ss7(it) => {
                it.first_dialogue = restarts.wrapping_mul(DIALOGUES_PER_LIFE) + 1;
                exchange.add_ss7(it.clone()).map_err(|error| (None, error))
            }
        }?;
        // A faulty number is reported by the node that has it.
        port.attachment.numbers.iter().for_each(|number| _ = exchange.add_route(number, id));
        ids.push(id);
    }
    Ok((exchange, ids))
}
