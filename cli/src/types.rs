//! The options that say which types the octets are of: the user's, or the bundled ones with some
//! layers replaced.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ringback_interpreter::{Error, Spec, SpecBuilder, Type};
use ringback_trace::{Formats, Layer, Protocol, Variant};

use crate::defects::DefectOptions;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("own").multiple(true).args(["type_name", "layers"])))]
pub(crate) struct TypeOptions {
    /// What the octets are, if they are of a bundled protocol.
    #[arg(long = "as", value_name = "PROTOCOL", ignore_case = true, conflicts_with = "type_name")]
    #[arg(value_parser = one_of(Protocol::ALL, Protocol::name, start_of))]
    pub(crate) protocol: Option<Protocol>,
    /// Whose SS7 it is. Without this it is ITU's, and a message of another variant is a fault.
    #[arg(long, ignore_case = true, conflicts_with = "type_name")]
    #[arg(value_parser = one_of(Variant::ALL, Variant::name, |_| None))]
    variant: Option<Variant>,
    /// A file or folder of your specs. May be repeated.
    #[arg(long = "spec", value_name = "PATH", requires = "own")]
    paths: Vec<PathBuf>,
    /// The type in your specs that the octets are of: NAME, or MODULE.NAME.
    #[arg(long = "type", value_name = "NAME", requires = "paths")]
    type_name: Option<String>,
    /// The type in your specs for one layer of the bundled protocols: tcap, sccp (the data of
    /// any SCCP message) or facility (each component). May be repeated.
    #[arg(
        long = "layer",
        value_name = "NAME=TYPE",
        requires = "paths",
        conflicts_with = "type_name",
        value_parser = parse_layer
    )]
    layers: Vec<(Layer, String)>,
    #[command(flatten)]
    defects: DefectOptions,
}

/// Takes the name of any of `values`.
fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
    help: fn(T) -> Option<&'static str>,
) -> impl TypedValueParser<Value = T> {
    let possible = values
        .iter()
        .map(|value| PossibleValue::new(name(*value)).help(help(*value).unwrap_or_default()));
    PossibleValuesParser::new(possible).try_map(move |text| {
        values
            .iter()
            .copied()
            .find(|value| name(*value).eq_ignore_ascii_case(&text))
            .ok_or("no such name")
    })
}

fn start_of(protocol: Protocol) -> Option<&'static str> {
    Some(match protocol {
        Protocol::Q931 => "DSS1 or QSIG, from the protocol discriminator",
        Protocol::Isup => "From the circuit identification code",
        Protocol::Sccp => "From the message type",
        Protocol::Tcap => "From the message's tag",
        Protocol::Mtp3 => "From the service information octet",
        Protocol::Iup => "From the label, or from the header after it",
        Protocol::Dpnss => "From the octet with the message's group and type",
        Protocol::Bicc => "From the call instance code",
        Protocol::Lapd => "From the frame's address (decode only)",
        Protocol::Mtp2 => "From the backward sequence number (decode only)",
        Protocol::M3ua => "From the version (decode only)",
        _ => return None,
    })
}

fn parse_layer(text: &str) -> Result<(Layer, String), &'static str> {
    let (name, type_name) = text.split_once('=').ok_or("write NAME=TYPE, such as tcap=Message")?;
    let layer = match name.to_ascii_lowercase().as_str() {
        "tcap" => Layer::Tcap,
        "sccp" => Layer::Sccp,
        "facility" => Layer::Facility,
        _ => return Err("the layers are tcap, sccp and facility"),
    };
    Ok((layer, type_name.to_owned()))
}

/// Why the types could not be had.
pub(crate) enum Failure {
    /// The report on faulty specs.
    Specs(String),
    /// An option names a type that the specs lack.
    Name(Error),
    Usage(String),
}

impl Failure {
    fn of_specs(error: &Error) -> Self {
        Self::Specs(format!("{error:#}"))
    }

    pub(crate) fn report(&self) -> ExitCode {
        let (text, status) = match self {
            Self::Specs(report) => (report.clone(), 1),
            Self::Name(error) => (format!("{error:#}"), 2),
            Self::Usage(problem) => (format!("error: {problem}"), 2),
        };
        anstream::eprintln!("{text}");
        ExitCode::from(status)
    }
}

/// The user's specs, if the options name any.
pub(crate) struct Specs<'o> {
    options: &'o TypeOptions,
    own: Option<Spec>,
}

impl TypeOptions {
    /// Warnings are left to `check`, since published modules would bury the output in them. They
    /// are shown with `--keep-going`, which changes how messages are read.
    pub(crate) fn load(&self) -> Result<Specs<'_>, Failure> {
        let mut own = None;
        if !self.paths.is_empty() {
            let builder = self.paths.iter().fold(self.defects.interpreter(), SpecBuilder::spec);
            let needed = self.type_name.iter().chain(self.layers.iter().map(|(_, name)| name));
            let spec = own.insert(
                needed
                    .fold(builder, SpecBuilder::only)
                    .load()
                    .map_err(|error| Failure::of_specs(&error))?,
            );
            if self.defects.keep_going && !spec.warnings().is_empty() {
                anstream::eprintln!("{:#}", spec.warnings());
            }
        }
        Ok(Specs { options: self, own })
    }
}

impl Specs<'_> {
    /// The type that `--type` names.
    pub(crate) fn own_type(&self) -> Result<Option<Type<'_>>, Failure> {
        let named = self.own.as_ref().zip(self.options.type_name.as_ref());
        named.map(|(spec, name)| spec.find(name).map_err(Failure::Name)).transpose()
    }

    /// The bundled protocols as the options change them. Without specs of the user's, amendments are
    /// to the bundled ones.
    pub(crate) fn formats(&self) -> Result<Formats<'_>, Failure> {
        let TypeOptions { variant, layers, defects, .. } = self.options;
        let mut formats = variant.iter().copied().fold(Formats::default(), Formats::variant);
        match &self.own {
            Some(own) => {
                for (layer, name) in layers {
                    formats = formats.layer(*layer, own.find(name).map_err(Failure::Name)?);
                }
            }
            None if defects.has_amendments() => formats = formats.amended(defects.interpreter()),
            None => {}
        }
        formats.check().map_err(Failure::of_specs)?;
        Ok(formats)
    }
}
