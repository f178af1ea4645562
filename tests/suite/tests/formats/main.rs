//! The wire formats of the bundled protocols: Q.931, ISUP, SCCP, MTP3, M3UA, IUP and DPNSS.

mod captures;
mod dpnss;
mod iup;
mod properties;
mod q931;
mod ss7;
mod support;
