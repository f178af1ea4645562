vocabulary A { ask }
vocabulary B { ask }
leg Left: A { ask = ASK }
leg Right: A { ask = ASK }
interworking Gateway: Left, Right { ASK -> ASK }
