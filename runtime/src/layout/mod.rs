//! Reading and writing the bit layouts and messages of `.spec` files.
