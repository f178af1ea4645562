choice C: 8 bits { 0 a; _ invalid }
enum Kind { a }
