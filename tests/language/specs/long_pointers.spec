//! Pointers of two octets, and a field that holds another layer only if its tag says so.

use Real-Data as real

layout Long example "0300 0300 01 07 0300 800105" {
    pointers of 2 octets with long data {
        port  8 bits
        data  carries real.Ticket or octets
    }
}
