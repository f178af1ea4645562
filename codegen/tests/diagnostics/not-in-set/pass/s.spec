use M
signals S: M.Component {}
machine A: S { state Idle { on M.note {} } }
