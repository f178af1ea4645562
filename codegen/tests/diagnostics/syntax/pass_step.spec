machine M { state Idle { on go { send Ring } } }
