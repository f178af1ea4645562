vocabulary Word { ask }
machine M: Word { state Idle { on go { tell ask } } }
