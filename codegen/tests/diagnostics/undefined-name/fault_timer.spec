// expect: there is no timer called `T2`
timer T1 { default 5s }
machine M {
    state Idle { on go -> Busy { start T2 } }
    state Busy { on T1 -> Idle }
}
