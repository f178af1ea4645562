machine A strict { event go  guard ready  state Idle { on go if ready {}  on go {} } }
