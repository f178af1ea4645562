// expect: `E` has no value
enum E: 8 bits { _ invalid }
