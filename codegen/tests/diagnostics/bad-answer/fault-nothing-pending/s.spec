// expect: no invoke is pending
use M
signals S: M.Component {}
machine A: S { state Idle { on note { send busy } } }
