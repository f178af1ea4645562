//! The specification texts that Ringback ships, so that other modules can import from them.

#![no_std]

/// One `.asn` or `.spec` file. It holds one module, named as the file is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct File {
    /// The protocol's folder, such as `dss1`.
    pub folder: &'static str,
    /// The file's name, with its extension.
    pub name: &'static str,
    /// The file's contents.
    pub text: &'static str,
}

/// Every bundled file, ordered by folder and name. A later version may add files, and edit any.
pub static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// Amendments to the bundled specs, which `ringback-trace` reads variants of SS7 by.
#[doc(hidden)]
pub mod variants {
    pub static ANSI: &str = include_str!("../variants/ansi.amend");
    pub static CHINA: &str = include_str!("../variants/china.amend");
    pub static JAPAN: &str = include_str!("../variants/japan.amend");
    pub static UNKNOWN_SCHEME: &str = include_str!("../variants/unknown_scheme.amend");
    pub static EMPTY_RESULT: &str = include_str!("../variants/empty_result.amend");
}
