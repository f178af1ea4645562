// expect: cannot hold `other`
use M
signals S: M.Component {}
machine A: S { state Idle { on M.other {} } }
