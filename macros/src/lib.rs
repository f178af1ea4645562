//! Ringback without a build script. Both macros give the modules that `build.rs` would, and the
//! crate that uses them must depend on `ringback-runtime`.

use std::env;
use std::path::PathBuf;

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use ringback_codegen::Builder;

/// Generates the modules for each spec file or folder, whose path counts from the crate's root.
///
/// The crate is rebuilt when one of the files changes. A macro cannot watch a folder, so a new file
/// in one is seen only at the next rebuild.
///
/// ```
/// ringback_macros::include_spec!("tests/specs/Lamp.asn");
///
/// # fn main() {
/// use ringback_runtime::Decode;
/// assert_eq!(lamp::Seconds::decode(&[0x02, 0x01, 0x07]), Ok(lamp::Seconds(7)));
/// # }
/// ```
#[proc_macro]
pub fn include_spec(input: TokenStream) -> TokenStream {
    expand(input, |builder, name, path| {
        if let Some(name) = name {
            return Err(Fault::new(name.span(), "expected a path in quotes"));
        }
        let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let path = root.join(path);
        // Diagnostics then show paths as the compiler's own do.
        let here = env::current_dir().unwrap_or_default();
        Ok(builder.spec(path.strip_prefix(here).unwrap_or(&path)))
    })
}

/// Generates the modules for spec text in strings.
///
/// A string alone is ASN.1, whose modules name themselves. `name = "..."` is the file `name.spec`.
///
/// ```
/// ringback_macros::spec! {
///     "Lamp DEFINITIONS ::= BEGIN Seconds ::= INTEGER (1..9) END",
///     colours = "enum Colour: 8 bits { 1 red; 2 green; _ reserved }",
/// }
///
/// # fn main() {
/// use ringback_runtime::Decode;
/// assert_eq!(colours::Colour::decode(&[2]), Ok(colours::Colour::Green));
/// assert!(lamp::Seconds::decode(&[0x02, 0x01, 0x0a]).is_err());
/// # }
/// ```
#[proc_macro]
pub fn spec(input: TokenStream) -> TokenStream {
    expand(input, |builder, name, text| {
        let file_name = match name {
            Some(name) => format!("{name}.spec"),
            None => "inline.asn".to_owned(),
        };
        Ok(builder.spec_text(file_name, text))
    })
}

struct Fault {
    span: Span,
    message: String,
}

impl Fault {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    fn into_compile_error(self) -> TokenStream {
        let message = TokenTree::from(Literal::string(&self.message)).into();
        let call: [TokenTree; 3] = [
            Ident::new("compile_error", self.span).into(),
            Punct::new('!', Spacing::Alone).into(),
            Group::new(Delimiter::Brace, message).into(),
        ];
        let at_span = |mut token: TokenTree| {
            token.set_span(self.span);
            token
        };
        call.into_iter().map(at_span).collect()
    }
}

type Add = fn(Builder, Option<&Ident>, String) -> Result<Builder, Fault>;

fn expand(input: TokenStream, add: Add) -> TokenStream {
    try_expand(input, add).unwrap_or_else(Fault::into_compile_error)
}

fn try_expand(input: TokenStream, add: Add) -> Result<TokenStream, Fault> {
    let tokens: Vec<_> = input.into_iter().flat_map(ungroup).collect();
    let is_mark = |token: &TokenTree, mark| matches!(token, TokenTree::Punct(it) if *it == mark);
    let mut builder = Builder::new();
    for argument in tokens.split(|token| is_mark(token, ',')).filter(|it| !it.is_empty()) {
        builder = match argument {
            [TokenTree::Ident(name), equals, text] if is_mark(equals, '=') => {
                add(builder, Some(name), string(text)?)?
            }
            [text] => add(builder, None, string(text)?)?,
            _ => return Err(Fault::new(argument[0].span(), "expected a string")),
        };
    }
    let span = match tokens.as_slice() {
        [] => return Err(Fault::new(Span::call_site(), "expected a string")),
        [only] => only.span(),
        _ => Span::call_site(),
    };
    let expansion = builder
        .expand()
        .map_err(|error| Fault::new(span, format!("the spec has faults\n{error}")))?;
    if !expansion.warnings.is_empty() {
        eprintln!("{}", expansion.warnings);
    }
    let mut code = expansion.code;
    for file in expansion.files {
        // This is what tells the compiler, and through it cargo, that the file was read.
        let path = std::path::absolute(&file).unwrap_or(file);
        code += &format!("const _: &[u8] = ::core::include_bytes!({:?});", path.to_string_lossy());
    }
    code.parse().map_err(|error| Fault::new(span, format!("{error}")))
}

/// What `macro_rules!` passes on comes in invisible brackets.
fn ungroup(token: TokenTree) -> TokenStream {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => group.stream(),
        other => other.into(),
    }
}

fn string(token: &TokenTree) -> Result<String, Fault> {
    (litrs::StringLit::try_from(token).map(|it| it.value().to_owned()))
        .map_err(|_| Fault::new(token.span(), "expected a string"))
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/machines.md")]
struct Manual;
