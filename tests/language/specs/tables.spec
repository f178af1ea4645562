standard "Sample 1"

timer Guard @4.1 { range 1s..=15s  default 1.5s }
timer Short { default 1min  shorter than Long }
timer Long @Table-2 { range 1min..  default 2min }

vocabulary Word { ask  quit  wait }
vocabulary Detail { number  name }

machine Watcher: Word @5 {
    timer life = Long if patient else Short

    state Idle {
        on ask -> Monitoring { enqueue }                        @5.1
    }
    state Monitoring {
        on b_free -> Guarding { block_b }                       @5.2
    }
    state Guarding {
        entry { start Guard }
        exit  { stop Guard }
        on b_free -> Guarding                                   assumed "it is <b>not</b> [said] | here"
        on Guard if b_is_free and not barred -> Idle { send NOTIFY(free); tell quit }
        on Guard -> Monitoring { unblock_b }
    }
    group Queued: Monitoring | Guarding {
        entry { start life }
        exit  { stop life; dequeue }
        on life | quit -> Idle
    }
    on status { send STATUS }
}

/// Its names are Rust's own, or become one name.
machine Option {
    state Self { on self | Self | a-b | a_b -> None }
    state None { on type -> Self { match; send Some } }
}

machine Still { state Only }

leg Near: Word, Detail { ask = ASK  quit = QUIT  field who = number, name }
leg Far: Word, Detail { ask = BEGIN(ask)  quit = END()  wait = HOLD  field digits = number }

interworking Gateway: Near, Far @6 {
    ASK  -> BEGIN(ask) @Table-3 { who -> digits }
    QUIT -> HOLD
    QUIT <- END()
}
