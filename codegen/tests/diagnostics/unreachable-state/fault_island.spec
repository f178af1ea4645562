// expect: `Busy` cannot be reached from `Idle`
machine M {
    state Idle { on go -> Idle }
    state Busy { on done -> Idle }
}
