//! As much of Q.921 as a link without errors needs.

use std::collections::VecDeque;

use ringback_services::Tei;

const CALL_CONTROL: u8 = 0;
const MANAGEMENT: u8 = 63;
const BUS_TEI: Tei = Tei(64);

/// Control fields. Those of SABME and UA have the poll or final bit.
const RR: u8 = 0x01;
const UI: u8 = 0x03;
const UA: u8 = 0x73;
const SABME: u8 = 0x7f;

/// The parts of a TEI management message (Q.921 5.3.6).
const ENTITY: u8 = 0x0f;
const IDENTITY_REQUEST: u8 = 1;
const IDENTITY_ASSIGNED: u8 = 2;

pub struct Lapd {
    is_network: bool,
    tei: Tei,
    sent: u8,
    received: u8,
    pub frames: VecDeque<Vec<u8>>,
}

impl Lapd {
    pub fn new(is_network: bool, is_bus: bool) -> Self {
        let mut this =
            Self { is_network, tei: Tei(0), sent: 0, received: 0, frames: VecDeque::new() };
        if is_bus && !is_network {
            this.manage([0x12, 0x34], IDENTITY_REQUEST, Tei::BROADCAST);
        }
        this
    }

    pub fn send(&mut self, to: Tei, message: &[u8]) {
        if to == Tei::BROADCAST {
            self.frame(CALL_CONTROL, to, true, &[&[UI], message].concat());
        } else {
            let control = [self.sent << 1, self.received << 1];
            self.sent = (self.sent + 1) % 128;
            self.frame(CALL_CONTROL, self.tei, true, &[&control, message].concat());
        }
    }

    /// The layer 3 message in a frame, if it has one.
    pub fn receive<'f>(&mut self, frame: &'f [u8]) -> Option<(Tei, &'f [u8])> {
        let (sapi, tei) = (frame[0] >> 2, Tei(frame[1] >> 1));
        let is_command = (frame[0] & 2 != 0) != self.is_network;
        match (sapi, &frame[2..]) {
            (MANAGEMENT, &[UI, ENTITY, high, low, IDENTITY_REQUEST, _]) => {
                self.tei = BUS_TEI;
                self.manage([high, low], IDENTITY_ASSIGNED, BUS_TEI);
            }
            (MANAGEMENT, &[UI, ENTITY, _, _, IDENTITY_ASSIGNED, assigned]) => {
                self.tei = Tei(assigned >> 1);
                self.frame(CALL_CONTROL, self.tei, true, &[SABME]);
            }
            (MANAGEMENT, _) | (_, [UA]) => {}
            (_, [SABME]) => {
                (self.sent, self.received) = (0, 0);
                self.frame(sapi, tei, false, &[UA]);
            }
            (_, [UI, message @ ..]) => return Some((tei, message)),
            (_, [RR, poll]) if is_command && poll & 1 == 1 => self.acknowledge(1),
            (_, [RR, _]) => {}
            (_, [number, poll, message @ ..]) if *number == self.received << 1 => {
                self.received = (self.received + 1) % 128;
                self.acknowledge(poll & 1);
                return Some((tei, message));
            }
            _ => panic!("unexpected frame {}", hex::encode(frame)),
        }
        None
    }

    fn acknowledge(&mut self, final_bit: u8) {
        self.frame(CALL_CONTROL, self.tei, false, &[RR, self.received << 1 | final_bit]);
    }

    fn manage(&mut self, [high, low]: [u8; 2], kind: u8, about: Tei) {
        self.frame(
            MANAGEMENT,
            Tei::BROADCAST,
            true,
            &[UI, ENTITY, high, low, kind, about.0 << 1 | 1],
        );
    }

    fn frame(&mut self, sapi: u8, tei: Tei, is_command: bool, rest: &[u8]) {
        let address = [sapi << 2 | u8::from(is_command == self.is_network) << 1, tei.0 << 1 | 1];
        self.frames.push_back([&address, rest].concat());
    }
}
