// expect: `go` has no outcome if not ready and not full
machine M {
    state Idle {
        on go if ready { first }
        on go if not ready and full { second }
    }
}
