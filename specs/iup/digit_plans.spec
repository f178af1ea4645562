//! The called addresses that lead to a voice messaging platform.
//!
//! These layouts are of the digits as text: decode what "Digits::copy_to" gives.

standard "ND1104:2004/11"

/// The called address of a call to a platform.
layout PlatformAddress @7.3 example "39 34 34 31 32 33 30 33" {
    prefix    "944"
    /// Tells the platform from others.
    platform  3 ia5 decimal digits
    purpose   Purpose
}

/// Why the platform is called. The code is the seventh and eighth digit.
choice Purpose: 16 bits @7.3 {
    /// The platform asks for the customer's identity. Ten digits follow, which mean nothing.
    "01"  deposit_on_busy:               10 ia5 decimal digits  @7.3.1.10.1
    "02"  deposit_on_no_reply:           10 ia5 decimal digits  @7.3.1.10.1
    /// The customer calls from the line itself.
    "03"  local_retrieval  @7.3.2.10
    /// The customer's national number follows, without its leading 0.
    "11"  deposit_for_number_on_busy:      ia5 decimal digits size 1..=12  @7.3.1.10.2
    "12"  deposit_for_number_on_no_reply:  ia5 decimal digits size 1..=12  @7.3.1.10.2
    _     invalid
}

/// The called address of a line: the national access code, then the number that identifies it.
layout NationalNumber @7.3.3.10 example "30 32 30 37" {
    access_code  "0"
    significant  ia5 decimal digits size 1..=15
}
