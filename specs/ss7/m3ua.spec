//! MTP3 user adaptation: ISUP and SCCP over SCTP.

standard "RFC 4666"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms the DATA message with its protocol data, but no other code and no clause"

use bicc
use isup
use mtp3
use mtp3_management
use sccp

/// A whole message.
layout Message @3.1 {
    octet 1 { bits 8..1 version = 1 }
    reserved 1 octet
    message_type  MessageType
    octets 5..8 { bits 32..1 total length }
    parameters    list of Parameter
}

/// The class of a message in the high octet, and its type in the low one.
enum MessageType: 16 bits @3.1.2 {
    0x0000  ERR
    0x0001  NTFY
    0x0101  DATA
    0x0201  DUNA
    0x0202  DAVA
    0x0301  ASPUP
    0x0302  ASPDN
    0x0303  BEAT
    0x0304  ASPUP_ACK
    0x0305  ASPDN_ACK
    0x0306  BEAT_ACK
    0x0401  ASPAC
    0x0402  ASPIA
    0x0403  ASPAC_ACK
    0x0404  ASPIA_ACK
    _       reserved
}

/// A parameter.
elements Parameter: 16 bits @3.2 {
    length 16 bits inclusive
    pad 4 octets

    /// What draft 6 of the protocol had for protocol data. The RFC leaves this tag unused.
    0x0002  draft_protocol_data:  carries mtp3.Message
    0x0006  routing_context:      list of RoutingContext
    0x0009  heartbeat_data:       octets  @3.5.5
    0x000B  traffic_mode:         TrafficMode
    0x000C  error_code:           ErrorCode
    0x000D  status:               Status
    0x0011  asp_identifier:       32 bits  @3.5.1
    0x0012  affected_point_code:  list of AffectedPointCode
    0x0013  correlation_id:       32 bits  @3.3.1
    0x0200  network_appearance:   32 bits  @3.3.1
    0x0210  protocol_data:        ProtocolData
}

/// A user part's message, with what MTP3 would have put before it.
layout ProtocolData @3.3.1 {
    /// The originating point code.
    opc  32 bits
    /// The destination point code.
    dpc  32 bits
    octet 9 { bits 8..1 kind of user_part }
    octet 10 {
        bits 8..3  spare
        bits 2..1  network  mtp3.Network
    }
    priority   8 bits
    /// The signalling link selection.
    sls        8 bits
    user_part  UserPart
}

/// A user part's message. The code is the service indicator.
///
/// IUP stays as octets: its label overlaps MTP3's, and no source says how M3UA divides the two.
choice UserPart: 8 bits @3.3.1 {
    0   network_management:   carries mtp3_management.Message
    1   network_maintenance:  carries mtp3_management.Maintenance
    3   sccp:                 carries sccp.Message
    5   isup:                 carries isup.CircuitMessage
    13  bicc:                 carries bicc.Message
    _   reserved
}

/// Stands for a range of traffic.
layout RoutingContext @3.3.1 {
    context  32 bits
}

/// One or more signalling points.
layout AffectedPointCode @3.4.1 {
    /// How many of the low bits of the point code do not matter.
    mask        8 bits
    point_code  24 bits
}

/// How a server shares traffic among its processes.
enum TrafficMode: 32 bits @3.7.1 {
    1  override
    2  load_share
    3  broadcast
    _  reserved
}

/// What an ERR reports.
enum ErrorCode: 32 bits @3.8.1 {
    1  invalid_version
    3  unsupported_message_class
    4  unsupported_message_type
    6  unexpected_message
    7  protocol_error
    _  reserved
}

/// What an NTFY reports.
layout Status @3.8.2 {
    status_type  16 bits
    information  16 bits
}
