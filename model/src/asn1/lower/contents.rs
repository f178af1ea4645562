//! What OCTET STRINGs hold: CONTAINING (X.682 11), and `holds` notes.

use super::structures::Written;
use super::tables::class_field;
use super::types::Site;
use super::{Env, Lowering};
use crate::asn1::holds::LayoutNote;
use crate::asn1::{Held, Holds, HoldsId, Kind, Presence, Primitive, Type, TypeId};
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::{self, ModulePath, Name, Notes, asn1 as ast};

const CODINGS: [(&str, Held); 3] = [
    ("tbcd digits", Held::Digits { is_high_first: false }),
    ("high-first bcd digits", Held::Digits { is_high_first: true }),
    ("text", Held::Text),
];

/// A type that a string contains. It is lowered last, so that it changes no other type's name.
pub(super) struct Contained<'s> {
    id: HoldsId,
    syntax: ast::Type,
    env: Env<'s>,
    spelling: String,
    /// If a sibling selects the type: that member's name, and its field of the class.
    key: Option<(String, String)>,
}

impl<'s> Lowering<'_, 's, '_> {
    /// `ty` as a plain OCTET STRING with a new place for what it holds, if it is one.
    fn holder(&mut self, ty: &Type, contents: Option<Held>) -> Option<(Type, HoldsId)> {
        let peeled =
            Some(self.peel(ty)).filter(|peeled| matches!(peeled.kind, Kind::Octets { .. }))?;
        let id = HoldsId(self.model.holds.len());
        self.model.holds.push(contents.map(|contents| Holds { contents, is_shown: true }));
        Some((Type { holds: Some(id), ..peeled }, id))
    }

    /// `ty` with the constraint `CONTAINING syntax`. A reference to another type stays as it is.
    pub(super) fn containing(
        &mut self,
        ty: Type,
        syntax: &ast::Type,
        env: &Env<'s>,
        site: &Site,
    ) -> Type {
        if !matches!(ty.kind, Kind::Octets { .. }) {
            return ty;
        }
        self.hold_type(&ty, syntax, env, &site.spelling).unwrap_or(ty)
    }

    fn hold_type(
        &mut self,
        ty: &Type,
        syntax: &ast::Type,
        env: &Env<'s>,
        owner: &str,
    ) -> Option<Type> {
        let (holder, id) = self.holder(ty, None)?;
        let (syntax, env, spelling) = (syntax.clone(), env.clone(), format!("{owner}-Contents"));
        self.contained.push(Contained { id, syntax, env, spelling, key: None });
        Some(holder)
    }

    /// `ty` with what the `holds` note among `notes` says, if there is one.
    pub(super) fn noted(
        &mut self,
        ty: Type,
        notes: &Notes,
        span: Span,
        env: &Env<'s>,
    ) -> Option<Type> {
        let Some(note) = &notes.holds else { return Some(ty) };
        let holder = match CODINGS.into_iter().find(|(words, _)| words == note) {
            Some((_, coding)) => self.holder(&ty, Some(coding)).map(|(holder, _)| holder),
            None => self.hold_named(&ty, note, span, env)?,
        };
        let message = "only an OCTET STRING can have the note `holds`";
        holder.or_else(|| self.fail(Code::WRONG_KIND.error(span, message)))
    }

    /// The inner `None` says that `ty` is no OCTET STRING.
    fn hold_named(
        &mut self,
        ty: &Type,
        note: &str,
        span: Span,
        env: &Env<'s>,
    ) -> Option<Option<Type>> {
        let name = |text: &str| Name { text: text.to_owned(), span };
        let mut reference = ast::Reference::to(name(note));
        if let Some((path, last)) = ModulePath::of_type(note) {
            let found = self.context.modules.find(env.module, &path, span);
            let layout_module = found.map_err(|fault| self.report(fault)).ok()?;
            if let syntax::Module::Spec(_) = self.context.modules[layout_module].syntax {
                let Some((holder, id)) = self.holder(ty, None) else { return Some(None) };
                let (module, name) = (env.module, last.to_owned());
                self.model.layout_notes.push(LayoutNote { id, module, layout_module, name, span });
                return Some(Some(holder));
            }
            reference =
                ast::Reference { module: Some(name(&path.name)), ..ast::Reference::to(name(last)) };
        } else if !note.starts_with(char::is_uppercase) {
            let codings = CODINGS.map(|(words, _)| words);
            let fault =
                Code::UNDEFINED_NAME.error(span, format!("an OCTET STRING cannot hold \"{note}\""));
            let help =
                format!("write \"{}\", or a type such as \"module.Name\"", codings.join("\", \""));
            return self.fail(fault.help(help));
        }
        let entity = self.reference(&reference, env)?;
        self.as_type(entity, &reference)?;
        let syntax = ast::Type {
            tags: Vec::new(),
            base: ast::Base::Reference(reference),
            constraints: Vec::new(),
            span,
        };
        Some(self.hold_type(ty, &syntax, env, env.root))
    }

    /// Notes, for each member whose contents a sibling selects, which sibling that is.
    pub(super) fn relate_contents(&mut self, written: &[Written]) {
        for (place, (member, _)) in written.iter().enumerate() {
            let Some(at) = member.ty.holds.and_then(|id| self.contained_at(id)) else { continue };
            let relations = self.contained[at]
                .syntax
                .constraints
                .iter()
                .flat_map(|constraint| &constraint.relation);
            let [path] = relations.collect::<Vec<_>>()[..] else { continue };
            let [name] = path.as_slice() else { continue };
            let key = written[..place].iter().find_map(|(sibling, syntax)| {
                let is_code = match &sibling.ty.kind {
                    Kind::Integer(integer) => {
                        integer.primitive().is_some_and(|held| Primitive::I64.holds(held.max))
                    }
                    kind => *kind == Kind::Oid,
                };
                let [field] = class_field(&syntax.as_ref()?.ty)?.fields.as_slice() else {
                    return None;
                };
                let is_key = is_code
                    && sibling.docs.spelling == name.text
                    && sibling.presence == Presence::Mandatory;
                is_key.then(|| (name.text.clone(), field.text.clone()))
            });
            self.contained[at].key = key;
        }
    }

    fn contained_at(&self, id: HoldsId) -> Option<usize> {
        self.contained.binary_search_by_key(&id.0, |contained| contained.id.0).ok()
    }

    /// Whether what `ty` holds depends on a sibling.
    pub(super) fn holds_by_key(&self, ty: &Type) -> bool {
        ty.holds
            .and_then(|id| self.contained_at(id))
            .is_some_and(|at| self.contained[at].key.is_some())
    }

    /// A fault in a contained type is a warning, since the string can be read without it.
    pub(super) fn lower_contents(&mut self) {
        let mut next = 0;
        while let Some(Contained { id, syntax, env, spelling, key }) = self.contained.get(next) {
            let (id, syntax, env, site, key) =
                (*id, syntax.clone(), env.clone(), Site::new(spelling.clone()), key.clone());
            self.speculatively(
                |this| {
                    let (contents, is_faulty) =
                        this.isolated(|this| this.contents(&syntax, &env, &site, key));
                    this.model.holds[id.0] = contents
                        .filter(|_| !is_faulty)
                        .map(|contents| Holds { contents, is_shown: true });
                },
                |fault| Some(fault.into_warning().help("the contents of the string stay octets")),
            );
            next += 1;
        }
    }

    fn contents(
        &mut self,
        syntax: &ast::Type,
        env: &Env<'s>,
        site: &Site,
        key: Option<(String, String)>,
    ) -> Option<Held> {
        if let Some((key, key_field)) = key {
            return Some(Held::Coded {
                table: self.contents_table(syntax, key_field, env, site)?,
                key,
            });
        }
        let is_open = class_field(syntax)
            .is_some_and(|field| field.fields.iter().all(|name| !name.is_lower_case()));
        let id: TypeId = (!is_open).then(|| self.standalone(syntax, env, site))??;
        (self.peel(&Kind::Defined(id).into()).kind != Kind::Any).then_some(Held::Type(id))
    }
}
