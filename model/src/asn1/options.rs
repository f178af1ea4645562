//! The options that change how types are held: lenient decoding, and kept octets.

use super::{Kind, Model, Shape, Type};
use crate::Context;
use crate::source::Origin;

/// Makes the user's types read values that break their constraints. Bundled ones stay as they are
/// in `ringback-protocols`.
pub(super) fn make_lenient(model: &mut Model, context: &Context) {
    let is_users = |module| context.modules[module].origin == Origin::User;
    for definition in
        model.definitions.iter_mut().filter(|definition| is_users(definition.path.module))
    {
        definition.is_lenient = true;
        definition.shape.parts_mut().into_iter().for_each(widen);
    }
    for (_, contents) in model.modules.iter_mut().filter(|(module, _)| is_users(**module)) {
        for remote in &mut contents.remotes {
            let result =
                remote.answers.as_mut().and_then(|answers| answers.result.as_mut()?.ty_mut());
            remote.carries.ty_mut().into_iter().chain(result).for_each(widen);
        }
        contents.constants.iter_mut().for_each(|constant| widen(&mut constant.ty));
    }
}

fn widen(ty: &mut Type) {
    ty.is_lenient = true;
    if let Kind::Integer(integer) = &mut ty.kind {
        integer.is_wide = true;
    }
}

/// Marks the types called `names`, as the spec or Rust spells them.
pub(super) fn keep_octets(model: &mut Model, context: &Context, names: &[String]) {
    for id in model.ids().filter(|_| !names.is_empty()) {
        let is_named = |name: &String| {
            *name == model[id].docs.spelling || name == model[id].path.name.as_str()
        };
        let target = model.unaliased(id);
        let can_keep = !matches!(model[target].shape, Shape::Table(_) | Shape::Unknown)
            && model.as_coded_result(target).is_none()
            && context.modules[model[target].path.module].origin == Origin::User;
        if can_keep && names.iter().any(is_named) {
            model[target].keeps_octets = true;
        }
    }
}
