//! The bundled ASN.1 modules as our borrowed types and, in `owned`, as rasn's.

ringback_runtime::include_generated!();
