// expect: did you mean `ready`?
machine M {
    guard redy
    state Idle { on go if ready { act }  on go {} }
}
