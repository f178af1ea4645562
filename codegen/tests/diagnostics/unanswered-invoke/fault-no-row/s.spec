// expect: `Asked` has no row
use M
signals S: M.Component {}
machine A: S {
    event done
    state Idle { on ask -> Asked }
    state Asked { on done -> Idle { send busy } }
}
