machine M {
    state Idle
    group All: Idle {}
}
