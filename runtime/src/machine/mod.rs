//! Running the state tables of `.spec` files.
