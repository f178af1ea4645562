machine Gate {
    state Idle {
        on e0 | e1 if a0 and b0 {}
        on e0 | e1 if a1 and b1 {}
        on e0 | e1 if a2 and b2 {}
        on e0 | e1 if a3 and b3 {}
        on e0 | e1 if a4 and b4 {}
        on e0 | e1 if a5 and b5 {}
        on e0 | e1 if a6 and b6 {}
        on e0 | e1 if a7 and b7 {}
        on e0 | e1 {}
    }
}
