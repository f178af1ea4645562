// expect: leads to none
use M
signals S: M.Component {}
machine A: S { action keep  state Idle { on ask { keep } } }
