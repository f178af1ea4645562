enum E: 8 bits { _ reserved }
