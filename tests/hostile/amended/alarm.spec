/// How long the telephone rings.
timer T-RING { default 60s }

enum Tone: 8 bits { 0 soft; 1 loud; _ reserved }

machine Alarm {
    state Idle { on due -> Ringing }
    state Ringing {
        entry { start T-RING }
        exit { stop T-RING }
        on answer -> Idle // The guest is awake.
        on T-RING -> Idle
    }
}
