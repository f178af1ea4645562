machine M {
    guard ready
    state Idle { on go if ready { act }  on go {} }
}
