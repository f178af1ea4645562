//! The services against octets from outside, without the simulator.

mod field;
mod iup;
mod octets;
mod qsig;
