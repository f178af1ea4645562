//! The one entry to the generator.

use std::env;
use std::path::{Path, PathBuf};

use ringback_model::diagnostic::nearest;
use ringback_model::{Bundled, Inputs, Model};

use crate::emit::{self, Derive, Tree};
use crate::output::{self, Files};
use crate::{Error, Report, public_path};

/// Compiles specs to Rust.
///
/// The same specs always give the same output, and only files that differ are written.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    inputs: Inputs,
    out_dir: Option<PathBuf>,
    options: emit::Options,
    #[cfg(feature = "rasn")]
    rasn: bool,
}

/// What a procedural macro needs from a run.
#[doc(hidden)]
#[derive(Debug)]
#[non_exhaustive]
pub struct Expansion {
    /// The modules, each with its body in braces.
    pub code: String,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// What the specs were warned of.
    pub warnings: Report,
}

impl Builder {
    /// A builder with no specs yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, or a folder to search recursively for `.asn`, `.asn1` and `.spec` files.
    ///
    /// Each ASN.1 module and each `.spec` file becomes a Rust module, and so does each subfolder.
    /// Imports resolve by module name: first among these files, then among the bundled specs.
    pub fn spec(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.paths.push(path.as_ref().to_owned());
        self
    }

    /// Adds `text` as if it were a file called `file_name`, whose extension gives its language.
    pub fn spec_text(mut self, file_name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.texts.push((file_name.into(), text.into()));
        self
    }

    /// Adds all the bundled specs as if they were yours. With [`amend`](Self::amend), that makes a
    /// variant of `ringback-protocols`.
    pub fn bundled_specs(mut self) -> Self {
        self.inputs.bundled = Bundled::AllAsOwn;
        self
    }

    /// Adds an amendment, or a folder to search recursively for `.amend` files.
    ///
    /// An amendment adds, replaces or removes definitions and rows of a module, whose file stays as
    /// it is. One that no longer applies is an error.
    pub fn amend(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.amendments.push(path.as_ref().to_owned());
        self
    }

    /// Leaves out each faulty definition and whatever cannot do without it, with a warning for each,
    /// instead of failing. Off by default.
    pub fn keep_going(mut self, enable: bool) -> Self {
        self.inputs.keeps_going = enable;
        self
    }

    /// Makes your ASN.1 types read values that break a size, alphabet or range, and pass over
    /// members that they do not list. `Asn1::deviations` lists those. Off by default.
    ///
    /// So that such values fit, each integer is an `i64` or wider, each list a view, and each
    /// ENUMERATED has a variant for other numbers. Encoding still refuses them.
    pub fn lenient(mut self, enable: bool) -> Self {
        self.inputs.is_lenient = enable;
        self
    }

    /// Makes each use of the ASN.1 type `type_name` a `WithOctets`, which remembers the octets that
    /// it was decoded from. `type_name` is spelt as in the spec or in Rust. Call it once for each.
    pub fn keep_octets(mut self, type_name: impl Into<String>) -> Self {
        self.inputs.kept_octets.push(type_name.into());
        self
    }

    /// Writes into `folder`, with `mod.rs` as the root.
    ///
    /// The default is the place under `OUT_DIR` that `include_generated!` reads.
    pub fn out_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Generates only this module, operation or type, and what it needs. Call it once for each.
    ///
    /// `name` is spelt as in the spec or in Rust. Once an operation is named, the enums of the
    /// operation sets hold only those named, and take the others for unknown ones. A fault in
    /// something that is not needed is only a warning.
    pub fn only(mut self, name: impl Into<String>) -> Self {
        self.inputs.only.push(name.into());
        self
    }

    /// Refers to the crate `ringback-protocols` for what is imported from the bundled specs,
    /// instead of generating that again. Your crate must then depend on it. Off by default.
    pub fn use_protocols_crate(mut self, enable: bool) -> Self {
        self.options.use_protocols_crate = enable;
        self
    }

    /// Adds `derives`, such as `"PartialOrd, Ord"`, to the struct or enum with the Rust name
    /// `type_name`, or to all of them for `"*"`. One that the type has already is passed over.
    pub fn derive(mut self, type_name: impl Into<String>, derives: impl Into<String>) -> Self {
        self.options.derives.push(Derive { type_name: type_name.into(), paths: derives.into() });
        self
    }

    /// Whether types get `serde::Serialize` when the runtime has its `serde` feature. On by default.
    pub fn serde(mut self, enable: bool) -> Self {
        self.options.omit_serde = !enable;
        self
    }

    /// Puts the modules of each top-level subfolder, with those they need, behind a cargo feature
    /// named as the subfolder is. Off by default.
    pub fn feature_per_folder(mut self, enable: bool) -> Self {
        self.options.feature_per_folder = enable;
        self
    }

    /// Says how other crates name the root of the generated code, such as `"my_crate::specs"`, so
    /// that each `example` of a type becomes a doctest.
    ///
    /// A build script need not, if `src/lib.rs` has `include_generated!()` at its top level. Where
    /// the path is not known, the documentation just shows the octets.
    pub fn public_path(mut self, path: impl Into<String>) -> Self {
        self.options.public_path = Some(path.into());
        self
    }

    /// Also generates the module `owned`: the ASN.1 types as rasn's, with conversions to and from
    /// ours. This needs the feature `rasn`, and your crate must depend on `rasn`. Off by default.
    #[cfg(feature = "rasn")]
    pub fn rasn(mut self, enable: bool) -> Self {
        self.rasn = enable;
        self
    }

    /// Checks the specs and writes nothing. Returns the warnings if there is no error.
    pub fn check(&self) -> Result<Report, Error> {
        self.inputs.compile(self.inputs.read()?, |_| Ok(())).map(|((), warnings)| warnings)
    }

    /// Checks the specs and writes the Rust for them.
    ///
    /// In a build script it also tells cargo to run again when a spec changes, and passes on any
    /// warnings. Elsewhere they go to standard error.
    pub fn generate(&self) -> Result<(), Error> {
        self.watch_specs();
        let folder = (self.out_dir.clone())
            .or_else(|| Some(build_script_out_dir()?.join("ringback")))
            .ok_or_else(|| {
                Error::usage("outside a build script, `Builder::out_dir` must be set")
            })?;
        let (sources, mut this) = (self.inputs.read()?, self.clone());
        // Without examples, an edit to the library's root need not run the script again.
        let has_examples = sources.iter().any(|it| it.text.contains("example \""));
        if has_examples && self.out_dir.is_none() && self.options.public_path.is_none() {
            public_path::READ.iter().map(Path::new).filter(|it| it.exists()).for_each(watch);
            this.options.public_path = public_path::of_library();
        }
        let (files, warnings) = self.inputs.compile(sources, |model| this.files(model))?;
        output::write(&folder, &files)?;
        pass_on(&warnings);
        Ok(())
    }

    /// Checks the specs and writes their reference site into `folder`, with `index.html` as the root.
    ///
    /// The site needs no server, and shows all of the specs whatever the other options say.
    /// This needs the feature `site`.
    #[cfg(feature = "site")]
    pub fn docs(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.watch_specs();
        let (files, warnings) =
            self.inputs.compile(self.inputs.read()?, |model| Ok(emit::site::files(model)))?;
        output::write(folder.as_ref(), &files)?;
        pass_on(&warnings);
        Ok(())
    }

    /// Checks the specs and returns the Rust for them.
    #[doc(hidden)]
    pub fn expand(&self) -> Result<Expansion, Error> {
        let sources = self.inputs.read()?;
        let files = sources
            .iter()
            .take(sources.len() - self.inputs.texts.len())
            .map(|it| it.path.clone())
            .collect();
        let (code, warnings) = self
            .inputs
            .compile(sources, |model| Ok(self.tree(model)?.to_inline(true).to_string()))?;
        Ok(Expansion { code, files, warnings })
    }

    /// Cargo watches everything under a folder, so new files count too.
    fn watch_specs(&self) {
        if build_script_out_dir().is_some() {
            self.inputs
                .paths
                .iter()
                .chain(&self.inputs.amendments)
                .map(PathBuf::as_path)
                .for_each(watch);
        }
    }

    fn tree(&self, model: &mut Model) -> Result<Tree, Error> {
        let roots = (model.select(&self.inputs.only))
            .map_err(|(name, known)| no_such("only", "module, operation or type", name, known))?;
        let spellings =
            |id| [model.asn1[id].docs.spelling.as_str(), model.asn1[id].path.name.as_str()];
        let kept =
            || model.asn1.ids().filter(|id| model.asn1.keeps_octets(*id)).flat_map(spellings);
        if let Some(name) =
            self.inputs.kept_octets.iter().find(|name| !kept().any(|known| known == *name))
        {
            return Err(no_such(
                "keep_octets",
                "ASN.1 type of yours",
                name,
                model.asn1.ids().flat_map(spellings),
            ));
        }
        if let Some(Derive { paths, .. }) = self.options.derives.iter().find(|it| !it.is_valid()) {
            return Err(Error::usage(format!("`{paths}` is not a list of derive macros")));
        }
        if let Some(path) =
            self.options.public_path.as_ref().filter(|it| !public_path::is_valid(it))
        {
            return Err(Error::usage(format!("`{path}` is not a path such as `my_crate::specs`")));
        }
        let tree = emit::tree(model, &self.options, roots);
        let types = || tree.types.iter().map(|path| path.name.as_str());
        match self.options.derives.iter().find(|derive| !types().any(|name| derive.suits(name))) {
            Some(derive) => {
                Err(no_such("derive", "generated struct or enum", &derive.type_name, types()))
            }
            None => Ok(tree),
        }
    }

    fn files(&self, model: &mut Model) -> Result<Files, Error> {
        let tree = self.tree(model)?;
        #[cfg(feature = "rasn")]
        if self.rasn {
            let mut tree = tree;
            let plain = crate::owned::add(model, &mut tree)?;
            return Ok(tree
                .into_files()
                .into_iter()
                .chain([("owned.asn".to_owned(), plain)])
                .collect());
        }
        Ok(tree.into_files())
    }
}

fn no_such(
    option: &str,
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = impl AsRef<str>>,
) -> Error {
    let hint = nearest(name, known).map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
    Error::usage(format!("`{option}` names `{name}`, which is no {what}{hint}"))
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

fn pass_on(warnings: &Report) {
    match build_script_out_dir() {
        _ if warnings.is_empty() => {}
        Some(_) => warnings.to_string().lines().for_each(|line| println!("cargo::warning={line}")),
        None => eprintln!("{warnings}"),
    }
}

/// `cargo run` and `cargo test` may set `OUT_DIR` too, but `TARGET` is only a build script's.
fn build_script_out_dir() -> Option<PathBuf> {
    env::var_os("TARGET").and(env::var_os("OUT_DIR")).map(PathBuf::from)
}
