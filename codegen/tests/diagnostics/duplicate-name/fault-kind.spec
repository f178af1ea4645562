// expect: `CKind` is defined twice
choice C: 8 bits { 0 a; _ invalid }
enum CKind { a }
