timer T1 { default 5s }
machine M {
    state Idle { on go -> Busy { start T1 } }
    state Busy { exit { stop T1 }  on T1 -> Idle  on done -> Idle }
}
