machine M {
    state Idle {
        on go if ready and not full { first }
        on go {}
    }
}
