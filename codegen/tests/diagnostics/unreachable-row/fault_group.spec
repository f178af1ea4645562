// expect: never taken for `cancel`
machine M {
    state Idle { on go -> Busy }
    state Busy { on cancel -> Idle }
    group Active: Busy { on cancel -> Idle }
}
