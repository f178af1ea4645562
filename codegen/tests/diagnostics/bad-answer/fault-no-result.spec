// expect: reports no success
use DSS1-Components as c
signals S: c.Component {}
machine A: S { state Idle { on CCBSErase { send result(CCBSErase) } } }
