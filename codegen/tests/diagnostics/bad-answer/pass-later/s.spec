use M
signals S: M.Component {}
machine A: S {
    event done
    routed ask
    state Idle { on ask -> Asked }
    state Asked { on done -> Idle { send busy } }
}
