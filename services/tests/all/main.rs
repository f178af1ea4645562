//! The services against octets from outside, without the simulator.

mod exploration;
mod field;
mod flood;
mod iup;
mod octets;
mod operation;
mod qsig;
mod restart;
mod unsent;
