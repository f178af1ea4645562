machine M {
    state Idle {
        on go if ready { first }
        on go { second }
    }
}
