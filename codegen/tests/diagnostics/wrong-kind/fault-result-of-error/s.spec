// expect: is an error, and has no result
use M
signals S: M.Component {}
machine A: S { state Idle { on ask { send result(busy) } } }
