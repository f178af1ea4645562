enum E: 2 bits { 3 top; _ reserved }
