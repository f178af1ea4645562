//! Call control and mobility management between a mobile and its network.
//!
//! This is an example, and is partial: it has two messages, and some of their elements.

standard "3GPP TS 24.008"
    assumed "from memory, without the text; tshark confirms the messages that the tests build, but not every listed value, and no clause"

/// A message from its protocol discriminator on.
layout Message @10.1 example "05 08 72 00 f1 10 12 34 57 08 09 10 10 21 43 65 87 09" {
    octet 1 {
        /// In mobility management this is the skip indicator, which is 0.
        bits 8..5  transaction  Transaction
        bits 4..1  kind of protocol
    }
    protocol  Protocol
}

/// Which call a message belongs to.
layout Transaction: 4 bits @10.3.2 {
    bit  4     to_originator  flag
    bits 3..1  value          0..=6
}

/// The code is the protocol discriminator.
choice Protocol: 4 bits @10.2 {
    3  call_control:         Numbered(CallControl)
    5  mobility_management:  Numbered(MobilityManagement)
    _  reserved
}

/// The message type, and the message that it selects.
layout Numbered(Messages) @10.4 {
    octet 2 {
        /// The send sequence number. The network sends 0.
        bits 8..7  sequence  number
        bits 6..1  kind of message
    }
    message  Messages
}

/// An element that has a length but no identifier.
layout LV(Contents) @"3GPP TS 24.007" 11.2.1.1 {
    octet 1 { bits 8..1  length of value }
    value  Contents
}

choice CallControl: 6 bits @Table-10.3 {
    0x05  setup:  list of SetupElement
    _     reserved
}

choice MobilityManagement: 6 bits @Table-10.2 {
    0x08  location_updating_request:  LocationUpdatingRequest
    _     reserved
}

/// The elements of a SETUP to the mobile. In this direction none is mandatory.
elements SetupElement: 8 bits @9.3.23.1 {
    length 8 bits
    alone 0x80..=0xFF

    0xD-  repeat_indicator:      RepeatIndication
    0x04  bearer_capability:     BearerCapability
    0x1E  progress_indicator:    ProgressIndicator
    0x34  signal:                8 bits  without length  @10.5.4.23
    0x5C  calling_party_number:  CallingPartyNumber
    0x5E  called_party_number:   CalledPartyNumber
    0x8-  priority:              Priority
}

layout LocationUpdatingRequest @9.2.15 {
    octet 3 {
        bits 8..5  key_sequence   KeySequence
        bits 4..1  updating_type  UpdatingType
    }
    location_area  LocationArea
    classmark      Classmark1
    identity       LV(MobileIdentity)
    elements       list of LocationUpdatingElement
}

elements LocationUpdatingElement: 8 bits @9.2.15 {
    length 8 bits
    alone 0x80..=0xFF

    0x33  classmark_for_umts:  3 octets  @10.5.1.6
}

enum RepeatIndication: 4 bits @10.5.4.22 {
    1  circular
    2  fallback
    4  service_change_and_fallback
    _  reserved
}

layout Priority: 4 bits @10.5.1.11 {
    bit  4     spare
    bits 3..1  level  number
}

layout BearerCapability @10.5.4.5 {
    octet 3 {
        bit  8     ext
        bits 7..6  radio_channel        number
        bit  5     other_standard       flag
        bit  4     packet_mode          flag
        bits 3..1  transfer_capability  TransferCapability
    }
    speech_versions  ext octets  if extended
    /// Octets 4 to 7, which speech does not have.
    details          octets
}

enum TransferCapability: 3 bits @10.5.4.5 {
    0  speech
    1  unrestricted_digital
    2  audio_3_1_khz
    3  facsimile_group_3
    _  reserved
}

layout ProgressIndicator @10.5.4.21 {
    octet 3 {
        bit  8     ext
        bits 7..6  coding_standard  number
        bit  5     spare
        bits 4..1  location         number
    }
    octet 4 {
        bit  8     ext
        bits 7..1  description  number
    }
}

layout CalledPartyNumber @10.5.4.7 {
    octet 3 {
        bit  8     ext
        bits 7..1  type  NumberType
    }
    digits  tbcd digits
}

layout CallingPartyNumber @10.5.4.9 {
    octet 3 {
        bit  8     ext
        bits 7..1  type  NumberType
    }
    presentation  Presentation  if extended
    digits        tbcd digits
}

layout NumberType: 7 bits @10.5.4.7 {
    bits 7..5  type_of_number  TypeOfNumber
    bits 4..1  numbering_plan  NumberingPlan
}

enum TypeOfNumber: 3 bits @10.5.4.7 {
    0  unknown
    1  international
    2  national
    3  network_specific
    _  reserved
}

enum NumberingPlan: 4 bits @10.5.4.7 {
    0  unknown
    1  isdn
    9  private
    _  reserved
}

layout Presentation @10.5.4.9 {
    octet 3a {
        bit  8     ext
        bits 7..6  presentation  number
        bits 5..3  spare
        bits 2..1  screening     number
    }
}

/// The value 7 says that there is no key.
layout KeySequence: 4 bits @10.5.1.2 {
    bit  4     spare
    bits 3..1  key  number
}

layout UpdatingType: 4 bits @10.5.3.5 {
    bit  4     follow_on_request  flag
    bit  3     spare
    bits 2..1  reason             UpdatingReason
}

enum UpdatingReason: 2 bits @10.5.3.5 {
    0  normal
    1  periodic
    2  imsi_attach
    _  reserved
}

layout LocationArea @10.5.1.3 {
    octet 2 { bits 8..5  digit 2 of mcc;                bits 4..1  digit 1 of mcc }
    octet 3 { bits 8..5  digit 3 of mnc (filler: 0xF);  bits 4..1  digit 3 of mcc }
    octet 4 { bits 8..5  digit 2 of mnc;                bits 4..1  digit 1 of mnc }
    lac  16 bits
}

layout Classmark1 @10.5.1.5 {
    octet 2 {
        bit  8     spare
        bits 7..6  revision_level  number
        bit  5     early_sending   flag
        bit  4     lacks_a5_1      flag
        bits 3..1  power_class     number
    }
}

choice MobileIdentity @10.5.1.4 {
    tmsi:    Tmsi
    number:  IdentityNumber
}

layout Tmsi @10.5.1.4 {
    octet 3 { bits 8..5  filler = 0xF;  bit 4  odd = 0;  bits 3..1  type = 4 }
    tmsi  32 bits
}

layout IdentityNumber @10.5.1.4 {
    octet 3 {
        bits 8..5  digit 1 of digits
        bit  4     parity of digits
        bits 3..1  type  IdentityType
    }
    digits  bcd decimal digits (filler: 0xF)
}

enum IdentityType: 3 bits @10.5.1.4 {
    1  imsi
    2  imei
    3  imeisv
    _  invalid
}
