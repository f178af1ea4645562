timer T1 { default 5s }
machine M {
    state Idle { on go -> Busy { start T1 } }
    state Busy { on T1 -> Idle }
}
