// expect: there is no word called `asks`
vocabulary Word { ask }
machine M: Word { state Idle { on go { tell asks } } }
