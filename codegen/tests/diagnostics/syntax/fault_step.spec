// expect: expected a name after `send`
machine M { state Idle { on go { send  } } }
