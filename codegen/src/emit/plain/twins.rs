//! Conversions between our borrowed types and rasn's owned ones. They go through BER, which both read.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::Model;

use super::Plain;

/// The items that go beside rasn's, in a module at the top of the generated code.
pub(crate) fn twins(model: &Model, plain: &Plain) -> TokenStream {
    let conversions = plain.names.iter().map(|(&id, owned)| {
        let definition = &model.asn1[id];
        let (modules, name) = (&model.modules[definition.path.module].path, &definition.path.name);
        let (any, buffer) = if definition.storage.borrows { (quote!(<'_>), quote!(<'a>)) } else { <_>::default() };
        let ours = quote!(super::#(#modules::)*#name);
        quote! {
            impl TryFrom<&#ours #any> for #owned {
                type Error = ConversionError;

                fn try_from(value: &#ours #any) -> Result<Self, ConversionError> {
                    to_owned(value)
                }
            }

            impl #owned {
                /// The same value as the borrowed type, whose octets go into `buffer`.
                pub fn to_borrowed<'a>(&self, buffer: &'a mut Vec<u8>) -> Result<#ours #buffer, ConversionError> {
                    to_borrowed(self, buffer)
                }
            }
        }
    });
    quote! {
        use alloc::vec::Vec;

        /// Why a value could not be converted between its borrowed and its owned type.
        #[derive(Debug)]
        #[non_exhaustive]
        pub enum ConversionError {
            /// The borrowed type refused it.
            Borrowed(::ringback_runtime::Error),
            /// The owned type could not read it.
            Decode(::rasn::error::DecodeError),
            /// The owned type could not write it.
            Encode(::rasn::error::EncodeError),
        }

        impl ::core::fmt::Display for ConversionError {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self {
                    Self::Borrowed(error) => error.fmt(f),
                    Self::Decode(error) => error.fmt(f),
                    Self::Encode(error) => error.fmt(f),
                }
            }
        }

        impl ::core::error::Error for ConversionError {}

        fn to_owned<T: ::rasn::Decode>(value: &impl ::ringback_runtime::Encode) -> Result<T, ConversionError> {
            let mut octets = alloc::vec![0; value.encoded_len()];
            value.encode(&mut octets).map_err(ConversionError::Borrowed)?;
            ::rasn::ber::decode(&octets).map_err(ConversionError::Decode)
        }

        fn to_borrowed<'a, T: ::ringback_runtime::Decode<'a>>(
            value: &impl ::rasn::Encode,
            buffer: &'a mut Vec<u8>,
        ) -> Result<T, ConversionError> {
            *buffer = ::rasn::ber::encode(value).map_err(ConversionError::Encode)?;
            T::decode(buffer).map_err(ConversionError::Borrowed)
        }

        #(#conversions)*
    }
}
