// expect: `absent` is no answer that `ask` has
use M
signals S: M.Component {}
machine A: S { state Idle { on ask { send absent } } }
