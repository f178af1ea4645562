use DSS1-Components as c
signals S: c.Component {}
machine A: S { state Idle { on CCBSDeactivate { send notReadyForCall } } }
