// expect: already a state or group called `Idle`
machine M {
    state Idle
    group Idle: Idle {}
}
