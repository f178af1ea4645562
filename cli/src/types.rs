//! The options that say which types the octets are of: the user's, or the bundled ones with some
//! layers replaced.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::ValueEnum;
use ringback_interpreter::{Error, Spec, SpecBuilder, Type};

use crate::defects::DefectOptions;
use crate::protocol::Protocol;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("own").multiple(true).args(["type_name", "layers"])))]
pub(crate) struct TypeOptions {
    /// What the octets are, if they are of a bundled protocol.
    #[arg(long = "as", value_name = "PROTOCOL", ignore_case = true, conflicts_with = "type_name")]
    pub(crate) protocol: Option<Protocol>,
    /// A file or folder of your specs. May be repeated.
    #[arg(long = "spec", value_name = "PATH", requires = "own")]
    paths: Vec<PathBuf>,
    /// The type in your specs that the octets are of: NAME, or MODULE.NAME.
    #[arg(long = "type", value_name = "NAME", requires = "paths")]
    type_name: Option<String>,
    /// The type in your specs for one layer of the bundled protocols: tcap, sccp (the data of
    /// SCCP) or facility (each component). May be repeated.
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

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Layer {
    #[value(alias = "sccp")]
    Tcap,
    Facility,
}

impl Layer {
    /// The bundled types that it replaces.
    fn declared(self) -> Vec<&'static str> {
        match self {
            Self::Tcap => vec![Protocol::Tcap.type_name()],
            Self::Facility => vec!["DSS1-Components.Component", "QSIG-Components.FacilityItem"],
        }
    }
}

fn parse_layer(text: &str) -> Result<(Layer, String), &'static str> {
    let (name, type_name) = text.split_once('=').ok_or("write NAME=TYPE, such as tcap=Message")?;
    let layer = Layer::from_str(name, true).or(Err("the layers are tcap, sccp and facility"))?;
    Ok((layer, type_name.to_owned()))
}

/// Why the types could not be had.
pub(crate) enum Failure {
    Specs(Error),
    /// An option names a type that the specs lack.
    Name(Error),
}

impl Failure {
    pub(crate) fn report(&self) -> ExitCode {
        let (error, status) = match self {
            Self::Specs(error) => (error, 1),
            Self::Name(error) => (error, 2),
        };
        anstream::eprintln!("{error:#}");
        ExitCode::from(status)
    }
}

/// The specs that the options need. The bundled ones are loaded when they are first asked for.
pub(crate) struct Specs<'o> {
    options: &'o TypeOptions,
    own: Option<Spec>,
    bundled: OnceCell<Spec>,
}

impl TypeOptions {
    /// Warnings are left to `check`, since published modules would bury the output in them. They
    /// are shown with `--keep-going`, which changes how messages are read.
    pub(crate) fn load(&self) -> Result<Specs<'_>, Failure> {
        let mut own = None;
        if !self.paths.is_empty() {
            let builder = self.paths.iter().fold(self.defects.interpreter(), SpecBuilder::spec);
            let needed = self.type_name.iter().chain(self.layers.iter().map(|(_, name)| name));
            let spec =
                own.insert(needed.fold(builder, SpecBuilder::only).load().map_err(Failure::Specs)?);
            if self.defects.keep_going && !spec.warnings().is_empty() {
                anstream::eprintln!("{:#}", spec.warnings());
            }
        }
        Ok(Specs { options: self, own, bundled: OnceCell::new() })
    }
}

impl Specs<'_> {
    /// The type that `--type` names.
    pub(crate) fn own_type(&self) -> Result<Option<Type<'_>>, Failure> {
        let named = self.own.as_ref().zip(self.options.type_name.as_ref());
        named.map(|(spec, name)| spec.find(name).map_err(Failure::Name)).transpose()
    }

    /// Whether the bundled protocols differ from their generated code, by a layer or an amendment.
    pub(crate) fn change_bundled(&self) -> bool {
        !self.options.layers.is_empty() || self.amend_bundled()
    }

    /// Without specs of the user's, amendments are to the bundled ones.
    pub(crate) fn amend_bundled(&self) -> bool {
        self.own.is_none() && self.options.defects.has_amendments()
    }

    /// The bundled type called `name`, with the layers that `--layer` gives.
    pub(crate) fn bundled_type(&self, name: &str) -> Result<Type<'_>, Failure> {
        let bundled = match self.bundled.get() {
            Some(spec) => spec,
            None => {
                let builder = if self.amend_bundled() {
                    self.options.defects.interpreter()
                } else {
                    Spec::builder()
                };
                let spec = builder.bundled().load().map_err(Failure::Specs)?;
                self.bundled.get_or_init(|| spec)
            }
        };
        let mut ty = bundled.find(name).map_err(Failure::Specs)?;
        let Some(own) = &self.own else { return Ok(ty) };
        let mut replacement = None;
        for (layer, type_name) in &self.options.layers {
            let instead = own.find(type_name).map_err(Failure::Name)?;
            for declared in layer.declared() {
                replacement = (declared == name).then(|| instead.clone()).or(replacement);
                ty = ty.carrying(&bundled.find(declared).map_err(Failure::Specs)?, instead.clone());
            }
        }
        Ok(replacement.unwrap_or(ty))
    }
}
