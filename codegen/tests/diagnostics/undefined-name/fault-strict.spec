// expect: declares no guard called `redy`
machine A strict { event go  state Idle { on go if redy {}  on go {} } }
