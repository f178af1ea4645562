// expect: not have the same vocabularies
vocabulary A { ask }
vocabulary B { ask }
leg Left: A { ask = ASK }
leg Right: B { ask = ASK }
interworking Gateway: Left, Right { ASK -> ASK }
