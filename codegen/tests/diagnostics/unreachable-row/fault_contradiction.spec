// expect: leave no case
machine M {
    state Idle {
        on go if ready and not ready { first }
        on go {}
    }
}
