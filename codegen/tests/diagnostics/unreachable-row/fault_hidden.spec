// expect: this row is never taken for `go`
machine M {
    state Idle {
        on go  { first }
        on go { second }
    }
}
