// expect: did you mean `Busy`?
machine M {
    state Idle { on go -> Bussy }
    state Busy { on done -> Idle }
}
