timer T1 { default 5s }
machine M {
    state Idle { on go -> Waiting { start T1 } }
    state Waiting { on T1 -> Idle  on answer -> Busy { stop T1 } }
    state Busy { on done -> Idle { stop T1 } }
}
