machine M {
    state Idle { on go -> Busy }
    state Busy { on done -> Idle }
}
