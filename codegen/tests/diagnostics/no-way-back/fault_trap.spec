// expect: `Busy` cannot get back to `Idle`
machine M {
    state Idle { on go -> Busy }
    state Busy { on done -> Busy }
}
