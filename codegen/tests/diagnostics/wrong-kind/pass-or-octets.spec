use TCAPMessages as tc
layout B { b carries tc.Transaction or octets }
