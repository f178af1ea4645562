use DSS1-Components as c
signals S: c.Component {}
machine A: S { action forget  state Idle { on CCBSDeactivate { forget } } }
