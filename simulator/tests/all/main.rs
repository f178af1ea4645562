//! The services, tested through the simulator.

mod coverage;
mod diagnostics;
mod expectations;
mod faults;
mod stored;
