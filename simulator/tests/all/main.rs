//! The services, tested through the simulator.

mod coverage;
mod diagnostics;
mod faults;
mod stored;
